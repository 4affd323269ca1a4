title: The thermal stress in the wall of a steam pipe (mm, N, MPa)
problem: elasticity
define: {T: {solve: pipe-heat.yaml}}
domain:
  difference:
    - {intersection: [{ball: {center: [0, 0], radius: 100}}, {box: [[0, 100], [0, 100]]}]}
    - {ball: {center: [0, 0], radius: 50}}
plane: strain
material: {young: 210e3, poisson: 0.3, expansion: 1.2e-5}
temperature: T - 20
boundary:
  - {side: xmin, displacement: [0, free]}
  - {side: ymin, displacement: [free, 0]}
evaluate: {at: [[50, 0], [100, 0]]}
tolerance: 1e-2
