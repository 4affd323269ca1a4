title: The temperature in the wall of a steam pipe (mm, W, °C)
problem: pde
domain:
  difference:
    - {intersection: [{ball: {center: [0, 0], radius: 100}}, {box: [[0, 100], [0, 100]]}]}
    - {ball: {center: [0, 0], radius: 50}}
diffusion: 0.045
boundary:
  - {face: [35, 35], value: 120}
  - {face: [71, 71], value: 20}
evaluate: {at: [[60, 0], [50, 50]]}
exact: 20 + 100*log(100/sqrt(x^2 + y^2))/log(2)
