title: Turing spots on a sphere (Schnakenberg kinetics)
problem: surface-pde
domain: sphere
fields: [u, v]
diffusion: [0.02, 0.4]
reaction: [0.1 - u + u^2*v, 0.9 - u^2*v]
initial: [1 + 0.1*sin(4*x + 2*y*z + 1)*cos(3*y - z), 0.9]
time: {to: 20}
tolerance: 1e-4
method: {name: spherical-harmonics, degree: 24}
