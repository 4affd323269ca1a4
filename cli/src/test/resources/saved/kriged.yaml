problem: interpolation
domain: {box: [[0, 1], [0, 1]]}
function: 3*x + sin(999*x*y)/5
nodes: {halton: 40}
evaluate: {at: [[0.7, 0.4]]}
