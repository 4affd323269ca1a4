title: A lug of 40 % of the material, for a lift and a pull to the side (mm, N, MPa)
problem: topology-optimization
domain: {stl: lifting-lug.stl}
material: {young: 210e3, poisson: 0.3}
boundary: [{side: zmin, displacement: [0, 0, 0]}]
load-cases:
  lift: {boundary: [{face: [0, 0, 50], load: [0, 0, 2e4]}]}
  pull: {boundary: [{face: [0, 0, 50], load: [8e3, 0, 0]}]}
solid: x^2 + (z - 40)^2 < 14^2      # a ring around the eye
volume: 0.4
nodes: {count: 250}                 # try --set nodes.count=20000 --out design.stl --plot design.html
method: {name: simp, sharpness: 2}  # 16 by default, which leaves less gray
evaluate: {at: [[0, 0, 52], [0, 18, 4]]}
