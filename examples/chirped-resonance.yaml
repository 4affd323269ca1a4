title: An oscillator driven by a chirp that passes through its resonance
problem: linear-ode
parameters: {omega: 1e4}
domain: {interval: [-0.5, 0.5]}
coefficients: [omega^2, 4, 1]
source: {amplitude: omega^1.5, phase: omega*(t + t^2/2)}
initial: [0, 0]
evaluate: {grid: [5]}
