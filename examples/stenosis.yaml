title: Blood through a narrowed channel
# The jet behind the narrowing leaves the walls. pressure.0 is the drop along the channel, in pascals.
problem: flow
parameters: {h: 2e-3, speed: 0.05}      # half the width in m, and the mean speed in m/s
domain:
  difference:
    - {box: [[-3*h, 9*h], [-h, h]]}
    - {ball: {center: [0, 2*h], radius: 1.5*h}}
    - {ball: {center: [0, -2*h], radius: 1.5*h}}
viscosity: 3.5e-3
density: 1060
boundary:
  - {side: xmin, velocity: [1.5*speed*(1 - y^2/h^2), 0]}
  - {side: xmax, pressure: 0}
evaluate: {at: [[-3*h, 0], [0, 0]]}
tolerance: 1e-2
