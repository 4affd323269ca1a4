problem: elasticity
domain: {stl: channel.stl}
material: {young: 210e3, poisson: 0.3}
boundary:
  - {side: xmin, displacement: [0, 0, 0]}
  - {side: xmax, traction: [30, 0, 0]}
evaluate: {at: [[50, 6, 1]]}
