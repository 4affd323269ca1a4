# A billion radians, and a stationary point that nobody has to locate.
title: Fresnel-type integral
problem: oscillatory-integral
parameters: {omega: 1e9}
domain: {interval: [-1, 1]}
amplitude: exp(x)
phase: omega*(x - 0.25)^2
tolerance: 1e-10
