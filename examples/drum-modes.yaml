# The lowest modes of a round drum of radius 1. The eigenvalues are the squares of the zeros of Bessel's functions:
# 5.7832, then 14.682 twice and 26.375 twice.
title: Modes of a drum
problem: pde
domain: {ball: {center: [0, 0], radius: 1}}
boundary: [{value: 0}]
eigenvalues: 5
tolerance: 1e-3
evaluate: {at: [[0, 0]]}
