problem: elasticity
domain: {extrude: {base: {difference: [{ball: {center: [0, 0], radius: 51}}, {ball: {center: [0, 0], radius: 50}}]}, z: [0, 100]}}
material: {young: 210e3, poisson: 0.3}
boundary:
  - {side: zmin, displacement: [0, 0, 0]}
  - {face: [50, 0, 50], pressure: 2}
evaluate: {at: [[50, 0, 70]]}
tolerance: 1e-2
