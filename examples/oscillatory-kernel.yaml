# Waves that scatter along a line, a million radians long. The solution oscillates too.
title: Fredholm equation with an oscillating kernel
problem: integral-equation
parameters: {omega: 1e6}
domain: {interval: [0, 1]}
source: exp(i*omega*x)
terms:
  - kernel: 0.5/(1 + xi)
    phase: omega*abs(x - xi)
tolerance: 1e-9
evaluate: {at: [0, 0.5, 1]}
