title: The stiffest bridge for a third of the material
problem: topology-optimization
domain: {box: [[0, 30], [0, 10]]}
plane: stress
material: {young: 2.1e11, poisson: 0.3}
boundary:
  - {side: ymin, where: x < 1, displacement: [0, 0]}
  - {side: ymin, where: x > 29, displacement: [free, 0]}
  - {side: ymin, traction: [0, -1e5]}
solid: y < 0.4                      # the deck
volume: 0.33
nodes: {count: 500}                 # try --set nodes.count=9000 --plot bridge.png
evaluate: {at: [[15, 9.5], [1, 9]]}
