# A hot disk whose rim is put on ice. The center follows a series in Bessel functions: 0.501487 at t = 0.2.
title: Cooling disk
problem: pde
domain: {ball: {center: [0, 0], radius: 1}}
initial: 1
boundary: [{value: 0}]
time: {to: 0.2}
history: 5
nodes: {count: 500}
tolerance: 1e-4
evaluate: {at: [[0, 0], [0.9, 0]]}
