title: Assari and Dehghan, table 1, quadratic basis
problem: integral-equation
domain: {interval: [0, 1]}
manufacture: x/sqrt(1 + x)
terms:                     # the kernel that fits the printed source; the printed one does not
  - kernel: -(xi + 1)/sqrt(1 + x)*log(abs(x - xi)) - (x^2 + 1)/(xi + 1)
    integrand: u^2
guess: x - 0.3*x^2         # there are at least three solutions
nodes: {grid: [33]}
method: mldg
evaluate: {grid: [401]}
exact: x/sqrt(1 + x)
