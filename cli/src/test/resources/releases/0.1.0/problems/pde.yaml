# u_t + velocity . grad u = div(diffusion grad u) + reaction + source
problem: pde
domain: {difference: [{box: [[0, 2], [0, 1]]}, {ball: {center: [1, 0.5], radius: 0.2}}]}
diffusion: 52                       # a formula of x, y, t and u, or a matrix
source: 0
boundary:                           # the first entry that matches holds; elsewhere the flux is 0
  - {side: xmin, value: 100}
  - {side: xmax, flux: 750*(20 - u)}
evaluate: {at: [[1, 0.8], [2, 0.5]]}   # or {grid: [81, 41]}; try --plot heat.png
# velocity: [1, 0]
# reaction: -u^2
# time: {to: 0.1}                   # with initial: 20
# nodes: {count: 4000}              # without it, nodes are refined to the tolerance
# tolerance: 1e-4
