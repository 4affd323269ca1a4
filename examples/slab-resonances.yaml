title: Every resonance of a glass slab with a coating, in a window of wavenumbers
problem: linear-ode
parameters: {k: 1}
domain: {interval: [0, 1.2]}
coefficients: ["k^2*where(t < 1, 1.5^2, 2.4^2)", 0, 1]
conditions:                          # waves leave on both sides
  - {at: 0, weights: [i*k, 1]}
  - {at: 1.2, weights: [-i*k, 1]}
eigenvalue: {parameter: k, within: {re: [1, 8], im: [-2, 0]}}
