title: Assari, Adibi and Dehghan (2013), table 1, on a star of area 1/3
problem: integral-equation
domain:
  polygon: [[0, 1/2], [1/3, 1/3], [1/2, 0], [2/3, 1/3], [1, 1/2], [2/3, 2/3], [1/2, 1], [1/3, 2/3]]
manufacture: cos(x + y)    # the printed source is a fit, good to 1e-4 only
terms:
  - kernel: (exp(x*xi) + sin(x + eta))/exp(x*y)
    integrand: 1/(1 + u^3)
nodes: {spacing: 0.125}
method: mls-discrete-collocation
evaluate: {grid: [31, 31]}
exact: cos(x + y)
