title: A hot pin in a stream of oil
# A pipeline: the flow past the pin carries its heat away. flows.1 is that heat, in watts for each meter of the pin.
problem: pde
parameters: {speed: 1e-3}               # the mean, in m/s
define:
  vx:
    result: values.0
    solve: &flow
      problem: flow
      domain: &channel {difference: [{box: [[0, 0.02], [0, 0.005]]}, {ball: {center: [0.005, 0.0025], radius: 0.001}}]}
      viscosity: 0.05
      boundary:
        - {side: xmin, velocity: [6*speed*y*(0.005 - y)/0.005^2, 0]}
        - {side: xmax, pressure: 0}
      tolerance: 1e-3
  vy: {result: values.1, solve: *flow}
domain: *channel
diffusion: 0.14
capacity: 1.7e6
velocity: [vx, vy]
boundary:
  - {side: xmin, value: 20}
  - {face: [0.005, 0.0035], value: 80}
evaluate: {at: [[0.02, 0.0025]]}
tolerance: 1e-2
