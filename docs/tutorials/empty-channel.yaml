title: Flow through an empty channel (m, s, Pa)
problem: flow
domain: {box: [[0, 2.2], [0, 0.41]]}
viscosity: 1e-3
density: 1
boundary:
  - {side: xmin, velocity: [1.2*y*(0.41 - y)/0.41^2, 0]}
  - {side: xmax, pressure: 0}
evaluate: {at: [[0, 0.205]]}
