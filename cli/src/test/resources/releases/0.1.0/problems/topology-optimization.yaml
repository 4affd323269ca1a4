# The design of least compliance for a given amount of material
problem: topology-optimization
domain: {box: [[0, 1.6], [0, 1]]}
plane: stress                       # or strain; left out in 3D
material: {young: 2e11, poisson: 0.3}
boundary:                           # as for elasticity
  - {side: xmin, displacement: [0, 0]}
  - {side: xmax, where: abs(y - 0.5) < 0.04, load: [0, -1e6]}
volume: 0.4                         # the fraction to fill
nodes: {count: 600}                 # 5000 by default
evaluate: {at: [[0.1, 0.95], [1.5, 0.95]]}   # try --plot design.png
# filter: 0.1                       # the thinnest member; 3 node spacings by default
# solid: x > 1.5 and abs(y - 0.5) < 0.1   # and void: places that are not designed
