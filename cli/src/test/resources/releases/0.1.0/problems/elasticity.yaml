# density*u_tt + damping*u_t = div(stress) + force; static without time or modes
problem: elasticity
domain: {difference: [{box: [[0, 4], [0, 4]]}, {ball: {center: [0, 0], radius: 1}}]}
plane: stress                       # or strain; left out in 3D
material: {young: 2e11, poisson: 0.3, density: 7850}
boundary:                           # the first entry that matches holds; elsewhere the surface is free
  - {side: xmin, displacement: [0, free]}
  - {side: ymin, displacement: [free, 0]}
  - {side: xmax, traction: [1e6, 0]}   # or pressure: 1e6, or a total load: [4e6, 0]
evaluate: {at: [[0, 1], [4, 0]]}    # try --plot plate.png
# force: [0, -9.81*7850]
# modes: 4                          # or time: {to: 0.01}, with initial: {velocity: [1, 0]}
# nodes: {count: 4000}              # without it, nodes are refined to the tolerance
# tolerance: 1e-3
