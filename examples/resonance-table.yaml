title: A table of an undamped response, read between its rows and beside its resonances
problem: interpolation
define: {response: tan(x)/x}
function: response
domain: {interval: [0.1, 10]}
nodes: {grid: [200]}
evaluate: {at: [1, 1.56, 4.7, 7.86]}
exact: response
