problem: elasticity
domain: {stl: manifold.stl}
material: {young: 210e3, poisson: 0.3}
boundary:
  - {side: zmin, displacement: [0, 0, 0]}
  - {face: [10, 8, 0], pressure: 50}
  - {face: [35, 0, 15], pressure: 50}
evaluate: {at: [[35, 0, 13]]}
