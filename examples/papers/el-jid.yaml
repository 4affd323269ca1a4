title: El Jid (2019), table V
problem: integral-equation
domain: {interval: [0, 1]}
source: exp(2*x + 1/3)
terms: [{kernel: -exp(2*x - 5*xi/3)/3}]
nodes: {grid: [10]}
method: mls-gauss
evaluate: nodes
exact: exp(2*x)
