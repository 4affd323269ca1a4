problem: elasticity
domain: {stl: bracket.stl}
material: {young: 210e3, poisson: 0.3}
boundary:
  - {face: [[44, 10, 4], [44, 30, 4]], displacement: [0, 0, 0]}
  - {side: zmax, load: [-1000, 0, 0]}
evaluate: {at: [[13 - 5/sqrt(2), 20, 13 - 5/sqrt(2)]]}
tolerance: 1e-2
