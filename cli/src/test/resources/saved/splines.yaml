problem: interpolation
domain: {box: [[0, 1], [0, 1]]}
function: sin(x + 2*y)
nodes: {halton: 64}
evaluate: {at: [[0.7, 0.4]]}
