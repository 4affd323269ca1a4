problem: elasticity
domain: {stl: wedge.stl}
material: {young: 100, poisson: 0.3}
force: [1, 0, 0]
boundary: [{side: zmin, displacement: [0, 0, 0]}]
evaluate: {at: [[0.7, 0.4, 0.5]]}
nodes: {count: 40}
method: {name: direct-galerkin, degree: 1}
