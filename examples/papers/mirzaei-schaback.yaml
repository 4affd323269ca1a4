title: Mirzaei and Schaback (2013), table 3, Poisson's equation for Franke's function
problem: pde
parameters: {n: 41}
define:
  a: 0.75*exp(-((9*x - 2)^2 + (9*y - 2)^2)/4)
  b: 0.75*exp(-(9*x + 1)^2/49 - (9*y + 1)^2/10)
  c: 0.5*exp(-((9*x - 7)^2 + (9*y - 3)^2)/4)
  d: -0.2*exp(-(9*x - 4)^2 - (9*y - 7)^2)
domain: {box: [[0, 1], [0, 1]]}
source: >-
  -81*(a*(((9*x - 2)^2 + (9*y - 2)^2)/4 - 1) + b*(4*(9*x + 1)^2/2401 + (9*y + 1)^2/25 - 2/49 - 1/5)
  + c*(((9*x - 7)^2 + (9*y - 3)^2)/4 - 1) + 4*d*((9*x - 4)^2 + (9*y - 7)^2 - 1))
boundary: [{value: a + b + c + d}]
nodes: {grid: [n, n]}
method: {name: dmlpg5, subdomain: box, size: 1, basis: {name: mls, degree: 4, support: 8, weight: {name: gaussian, shape: 10}}}
evaluate: nodes
exact: a + b + c + d
