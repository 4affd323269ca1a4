# c0 y + c1 y' + ... + cn y^(n) = f, or a system y' = A y + f.
problem: linear-ode
parameters: {omega: 1e6}            # change one with --set omega=1e9
domain: {interval: [-1, 1]}
coefficients: [omega^2*(2 + sin(3*t)), 0, 1]
# matrix: [[0, 1], [-omega^2*(2 + sin(3*t)), 0]]   # instead of coefficients
# source: {amplitude: omega, phase: omega*t^2}     # f = amplitude*exp(i*phase), or a plain formula
initial: [1, 0]                     # y and y' at the left end
# conditions: [{at: -1, value: 1}, {at: 1, weights: [0, 1], value: 0}]   # instead of initial
evaluate: {grid: [5]}
