title: NAFEMS T3, a wall under a sine in time; the target is 36.60 degrees Celsius
problem: pde
domain: {interval: [0, 0.1]}
diffusion: 35
capacity: 7200*440.5
boundary:
  - {side: xmin, value: 0}
  - {side: xmax, value: 100*sin(pi*t/40)}
initial: 0
time: {to: 32}
evaluate: {at: [0.08]}
