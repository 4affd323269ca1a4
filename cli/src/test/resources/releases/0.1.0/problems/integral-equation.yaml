# left = source + the sum of the terms; a term is the integral of kernel * integrand over xi.
problem: integral-equation
domain: {interval: [0, 1]}        # an end may be inf; or a region of the plane or of space
# left: u                         # it may hold ux, uxx, ...; then give conditions
source: exp(x)
terms:
  - {kernel: x*xi}                                    # linear, over the whole domain
  - {kernel: -1/sqrt(x - xi), integrand: u^4, to: x}  # nonlinear, Volterra, singular
# conditions: [{at: 0, value: 1}]
# guess: 1                        # Newton's start
# tolerance: 1e-13
evaluate: {grid: [11]}
