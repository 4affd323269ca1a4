title: Mirzaei (2017), table 1, Franke's function on the sphere
problem: surface-pde
parameters: {n: 3201}
domain: sphere
reaction: -u
source: g1 + g2 + g3 + g4 - (l1 + l2 + l3 + l4)
nodes: {fibonacci: n}
method: {name: gmls, basis: {name: mls, degree: 2}}
evaluate: nodes
exact: g1 + g2 + g3 + g4
define:                    # four bells g, and their surface Laplacians l
  g1: 0.75*exp(-81/4*(x - 2/9)^2 - 81/4*(y - 2/9)^2)
  a1: -2*81/4*(x - 2/9)
  b1: -2*81/4*(y - 2/9)
  l1: g1*(a1^2 + b1^2 + 1 - (x*a1 + y*b1 + 1)^2 - 2*81/4*(1 - x^2) - 2*81/4*(1 - y^2))
  g2: 0.75*exp(-81/49*(x + 1/9)^2 - 81/10*(y + 1/9)^2)
  a2: -2*81/49*(x + 1/9)
  b2: -2*81/10*(y + 1/9)
  l2: g2*(a2^2 + b2^2 + 1 - (x*a2 + y*b2 + 1)^2 - 2*81/49*(1 - x^2) - 2*81/10*(1 - y^2))
  g3: 0.5*exp(-81/4*(x - 7/9)^2 - 81/4*(y - 3/9)^2)
  a3: -2*81/4*(x - 7/9)
  b3: -2*81/4*(y - 3/9)
  l3: g3*(a3^2 + b3^2 + 1 - (x*a3 + y*b3 + 1)^2 - 2*81/4*(1 - x^2) - 2*81/4*(1 - y^2))
  g4: -0.2*exp(-81/5*(x - 4/9)^2 - 81/5*(y - 7/9)^2)
  a4: -2*81/5*(x - 4/9)
  b4: -2*81/5*(y - 7/9)
  l4: g4*(a4^2 + b4^2 + 1 - (x*a4 + y*b4 + 1)^2 - 2*81/5*(1 - x^2) - 2*81/5*(1 - y^2))
