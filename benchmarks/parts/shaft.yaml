problem: elasticity
domain: {stl: shaft.stl}
material: {young: 210e3, poisson: 0.3}
boundary:
  - {side: xmin, displacement: [0, 0, 0]}
  - {side: xmax, load: [0, 0, -1000]}
evaluate: {at: [[42 - 2*sin(pi/12), 0, 12 - 2*cos(pi/12)]]}
tolerance: 1e-2
