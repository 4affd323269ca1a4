title: Assari (2018), table 4, Gaussians
problem: integral-equation
domain: {interval: [0, 1]}
manufacture: &solution (x^3 + 1)*exp(x/(x + 1))
terms:
  - kernel: (x + xi)^2/exp(x + xi^2 + pi)
    integrand: u/(1 + u)
nodes: {grid: [18]}
method: rbf-collocation
evaluate: {grid: [41]}
exact: *solution
