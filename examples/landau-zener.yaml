title: A two-level system swept through an avoided crossing (Landau and Zener)
# The state stays on its level with probability exp(-pi g^2), here 0.456. Try --plot sweep.png.
problem: linear-ode
parameters: {rate: 1e6, g: 0.5}
domain: {interval: [-1, 1]}
matrix:
  - [-i*rate*t, -i*g*sqrt(rate)]
  - [-i*g*sqrt(rate), i*rate*t]
initial: [1, 0]
evaluate: {at: [1]}
