problem: pde
domain: {union: [{box: [[0, 1], [0, 1]]}, {polygon: [[0.5, 0], [1.5, 0.5], [0.5, 1]]}]}
diffusion: where(x < 0.5, 1, 10)
source: 1
boundary: [{side: xmin, value: 0}]
evaluate: {at: [[0.7, 0.4]]}
nodes: {count: 40}
method: {name: direct-galerkin, degree: 1}
