# The surface temperature u of a half space that starts at 1 and cools by radiation; x is the time.
# The kernel is singular, the equation nonlinear, and u starts like 1 - c*sqrt(x).
title: A surface that cools by radiation
problem: integral-equation
domain: {interval: [0, 100]}
source: 1
terms:
  - {kernel: -1/sqrt(pi*(x - xi)), integrand: u^4, to: x}
evaluate: {at: [0, 1e-4, 0.01, 1, 10, 100]}
