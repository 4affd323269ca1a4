title: Zaheer-ud-Din and Siraj-ul-Islam, problem 3.1
problem: integral-equation
parameters: {omega: 100}
domain: {interval: [-1, 1]}
source: cos(10*x) - exp(i*omega*x^2/20 - x^2)*(exp(i*omega*121/25) - exp(i*omega/25))
terms:
  - kernel: i*omega*(2*xi + 12/5)*exp(-x^2)/cos(10*xi)
    phase: omega*(x^2/20 + (xi + 6/5)^2)
nodes: {grid: [11]}
method: {name: levin-rbf, shape: 0.01}
evaluate: nodes
exact: cos(10*x)
