title: Asgari, Mesforush and Nazemi (2021), table 1, quadratic basis
problem: integral-equation
domain: {interval: [0, 1]}
left: 5*u
source: 5*x^2.5 - 2/7
terms: [{kernel: 1}]
nodes: {grid: [17]}
method: imls-collocation
evaluate: nodes
exact: x^2.5
