# The variances of the first Karhunen-Loeve modes of a Gaussian random field on an L-shaped plate.
title: Modes of a random field
problem: integral-equation
parameters: {length: 1.5}
domain: {polygon: [[0, 0], [2, 0], [2, 1], [1, 1], [1, 2], [0, 2]]}
terms:
  - {kernel: exp(-((x - xi)^2 + (y - eta)^2)/length^2)}
eigenvalues: 5
tolerance: 1e-8
