# The integral of amplitude * oscillator * exp(i*phase) over the domain.
problem: oscillatory-integral
parameters: {omega: 1e6}          # change one with --set omega=1e9
domain: {interval: [-1, 1]}       # an end may be inf; in the plane: box, between, polygon, ball, curve
amplitude: 1/(2 + x)
phase: omega*x^2                  # the frequency is part of the phase
# oscillator: besselj(0, 500*x)   # a further factor; it may stand in the amplitude too
# breakpoints: [0.5]              # a hint: where the integrand jumps, peaks or is singular
# tolerance: 1e-12
# method: adaptive-levin          # see: gridless describe oscillatory-integral
