title: The s wave of the same collision
problem: linear-ode
parameters: {depth: 35, range: 2.05, energy: 5, k: sqrt(energy/41.47), K: sqrt((energy + depth)/41.47)}
domain: {interval: [0, 40]}
coefficients: [energy + depth*(t < range), 0, 41.47]
initial: [0, K]
evaluate: {at: [1, 10, 40]}
exact: where(t < range, sin(K*t), sin(K*range)*cos(k*(t - range)) + K/k*cos(K*range)*sin(k*(t - range)))
