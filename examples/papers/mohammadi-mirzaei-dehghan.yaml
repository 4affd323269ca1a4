title: Mohammadi, Mirzaei and Dehghan (2018), section 6.1 and table 1, the Allen-Cahn equation on the sphere
problem: surface-pde
parameters: {n: 484}
define: {w: tanh(x + y + z - t), m: x + y + z}
domain: sphere
reaction: u - u^3
source: (1 - w^2)*(2*w*(3 - m^2) + 2*m - 1 - w)
initial: tanh(x + y + z)
time: {to: 0.01, step: 1e-5}
nodes: {fibonacci: n}
method: {name: rbf-projection, stepper: splitting}
evaluate: nodes
exact: w
