title: Assari (2018), table 3, Gaussians
problem: integral-equation
domain: {interval: [0, pi/2]}
manufacture: &solution sin(x/(x + 1))
terms:
  - kernel: sqrt(x^2 + xi)/(x^2 + x*xi + pi)
    integrand: log(1 + u/(exp(xi) + 1))
nodes: {file: assari-nodes-3.csv}   # 18 Gauss-Legendre points
method: {name: rbf-collocation, quadrature: graded-gauss}   # the kernel has a root at the origin
evaluate: {grid: [11]}
exact: *solution
