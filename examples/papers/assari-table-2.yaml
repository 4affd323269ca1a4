title: Assari (2018), table 2, Gaussians
problem: integral-equation
domain: {interval: [0, e]}
manufacture: &solution (x^2 + 1)*log(1 + x)
terms:
  - kernel: exp(x + xi + 3)/(x^2 + 1)
    integrand: sqrt((u^2 + 1)/(xi^2 + pi))
nodes: {file: assari-nodes-2.csv}   # 18 Gauss-Legendre points
method: rbf-collocation
guess: 10                  # from 0, Newton's method finds a second solution
evaluate: {grid: [41]}
exact: *solution
