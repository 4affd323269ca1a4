title: NAFEMS T4, a plate with convection; the target is 18.25 degrees Celsius
problem: pde
domain: {box: [[0, 0.6], [0, 1]]}
diffusion: 52
boundary:
  - {side: ymin, value: 100}
  - {side: xmin, flux: 0}
  - {flux: -750*u}
evaluate: {at: [[0.6, 0.2]]}
