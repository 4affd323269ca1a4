title: Two phases separating on a torus, with their amounts conserved
problem: surface-pde
domain: {surface: (0.7 - sqrt(x^2 + y^2))^2 + z^2 - 0.09, box: [[-1.1, 1.1], [-1.1, 1.1], [-0.4, 0.4]]}
nodes: {count: 4000}
reaction: (u - u^3)/0.035^2
conserve: true
initial: {random: [-0.5, 0.5], seed: 1}
time: {to: 0.012}
tolerance: 1e-4
