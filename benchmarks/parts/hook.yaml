problem: elasticity
domain: {stl: hook.stl}
material: {young: 210e3, poisson: 0.3}
boundary:
  - {side: ymin, displacement: [0, 0, 0]}
  - {face: [-30, -20, 0], load: [0, 500*pi, 0]}
evaluate: {at: [[0, 20, 0]]}
