# A steel string, 65 cm long, is let go from a smooth bump. After one period, 2*0.65/c, it is back where it began.
title: A plucked string
problem: pde
parameters: {tension: 70, density: 4e-4, c: sqrt(tension/density)}
domain: {interval: [0, 0.65]}
inertia: density
diffusion: tension
boundary: [{value: 0}]
initial: 0.002*exp(-((x - 0.2)/0.04)^2)
time: {to: 2*0.65/c}
history: 120
tolerance: 1e-3
evaluate: {at: [0.2, 0.5]}
