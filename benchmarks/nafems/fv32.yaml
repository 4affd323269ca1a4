title: NAFEMS FV32, a tapered membrane; the targets are 44.623, 130.03, 162.70, 246.05, 379.90 and 391.44 Hz
problem: elasticity
domain: {polygon: [[0, -2.5], [10, -0.5], [10, 0.5], [0, 2.5]]}
plane: stress
material: {young: 200e9, poisson: 0.3, density: 8000}
boundary: [{side: xmin, displacement: [0, 0]}]
modes: 6
