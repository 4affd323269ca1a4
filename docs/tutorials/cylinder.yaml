title: Flow past a cylinder at a Reynolds number of 20 (m, s, Pa)
problem: flow
domain: {difference: [{box: [[0, 2.2], [0, 0.41]]}, {ball: {center: [0.2, 0.2], radius: 0.05}}]}
viscosity: 1e-3
density: 1
boundary:
  - {face: [0.2, 0.25], velocity: [0, 0]}   # the cylinder
  - {side: xmin, velocity: [1.2*y*(0.41 - y)/0.41^2, 0]}
  - {side: xmax, pressure: 0}
evaluate: {at: [[0.15, 0.2], [0.25, 0.2]]}
tolerance: 1e-2
