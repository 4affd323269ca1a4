title: Mirzaei and Hasanpour (2015), section 6.1, a bar that is suddenly pulled
problem: elasticity
domain: {box: [[0, 8], [0, 2]]}
plane: stress
material: {young: 8e4, poisson: 0, density: 2450}
boundary:
  - {side: xmin, displacement: [0, 0]}
  - {side: xmax, traction: [200, 0]}
time: {to: 2, step: 0.005}
nodes: {grid: [33, 9]}
method: {name: dmlpg1, subdomain: box, size: 1, basis: {name: mls, degree: 2, support: 2.4, weight: {name: gaussian, shape: 6}}}
evaluate: {at: [[8, 1]]}
exact: [1/35, 0]           # until the wave returns, the end moves at the speed 200/sqrt(young*density)
