problem: pde
domain:
  difference:
    - {between: {x: [0, 1], y: [-sin(x)/4, exp(x/5)]}}
    - {curve: {x: 0.2*cos(s), y: 0.5 + 0.1*sin(s), s: [0, 2*pi]}}
    - {ball: {center: [1, 1.2], radius: 0.2}}
source: 1 + i
boundary: [{value: 0}]
evaluate: {at: [[0.7, 0.4]]}
nodes: {count: 50}
method: {name: direct-galerkin, degree: 1}
