# The Hankel transform of exp(-x)/x, which is 1/sqrt(1 + k^2).
title: Hankel transform
problem: oscillatory-integral
parameters: {k: 1e6}
domain: {interval: [0, inf]}
amplitude: exp(-x)
oscillator: besselj(0, k*x)
