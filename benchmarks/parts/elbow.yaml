problem: elasticity
domain: {stl: elbow.stl}
material: {young: 210e3, poisson: 0.3}
boundary:
  - {side: ymin, displacement: [0, 0, 0]}
  - {side: xmin, load: [0, -1440*pi, 0]}
evaluate: {at: [[50/sqrt(2), 50/sqrt(2), 20]]}
