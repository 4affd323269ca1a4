# Love's equation for two coaxial discs of radius 1; their capacitance is proportional to the integral of u.
# Try --set gap=1e-4.
title: Two close discs
problem: integral-equation
parameters: {gap: 0.01}
domain: {interval: [-1, 1]}
source: 1
terms:
  - {kernel: gap/(pi*(gap^2 + (x - xi)^2))}
tolerance: 1e-10
evaluate: {grid: [21]}
