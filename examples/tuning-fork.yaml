title: The lowest tones of a steel tuning fork, held by its stem
problem: elasticity
domain:
  polygon: [[0, -0.002], [0.03, -0.002], [0.03, -0.008], [0.12, -0.008], [0.12, -0.004], [0.036, -0.004],
    [0.036, 0.004], [0.12, 0.004], [0.12, 0.008], [0.03, 0.008], [0.03, 0.002], [0, 0.002]]
plane: stress
material: {young: 2.1e11, poisson: 0.3, density: 7850}
boundary: [{side: xmin, displacement: [0, 0]}]
modes: 3
nodes: {count: 900}
evaluate: {at: [[0.12, 0.006], [0.12, -0.006]]}
