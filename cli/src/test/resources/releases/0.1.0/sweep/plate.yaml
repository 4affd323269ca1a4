title: null
problem: pde
define: {q: {data: load.csv}}
domain: {box: [[0, 1], [0, 1]]}
source: q(x)
boundary: [{value: x*(1 - x)}]
nodes: {count: 100}
evaluate: {at: [[0.5, 0.5]]}
