problem: elasticity
domain: {stl: plate.stl}
material: {young: 210e3, poisson: 0.3}
boundary:
  - {side: xmin, displacement: [0, 0, 0]}
  - {side: xmax, traction: [100, 0, 0]}
evaluate: {at: [[50, 25, 5]]}
tolerance: 1e-2
