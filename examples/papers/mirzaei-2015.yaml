title: Mirzaei (2015), section 5.1, Timoshenko's cantilever, whose tip moves by 2069
problem: elasticity
parameters: {k: 8, L: 8, nu: 0.25}
define:
  ux: (1 - 2*y)*(3*x*(2*L - x) + (2 + nu)*y*(y - 1))
  uy: 2*x^2*(3*L - x) + 6*nu*(L - x)*(y - 1/2)^2 + (2 + 2.5*nu)*x
domain: {box: [[0, L], [0, 1]]}
plane: stress
material: {young: 1, poisson: nu}
boundary:
  - {side: xmin, displacement: [ux, uy]}
  - {side: xmax, traction: [0, 6*y*(1 - y)]}
nodes: {grid: [8*k + 1, k + 1]}
method: dmlpg5
evaluate: {grid: [81, 11]}
exact: [ux, uy]
