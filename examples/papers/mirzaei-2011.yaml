title: Mirzaei (2011), table 2.1, cubic basis
problem: integral-equation
domain: {interval: [0, 1]}
left: 5*u
manufacture: exp(-x)*cos(x)
terms: [{kernel: -exp(x*xi)}]
nodes: {grid: [321]}
method: {name: mls-collocation, basis: {name: mls, degree: 3}}
evaluate: {grid: [1000]}
exact: exp(-x)*cos(x)
