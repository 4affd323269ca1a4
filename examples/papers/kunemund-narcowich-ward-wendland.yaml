title: Künemund, Narcowich, Ward and Wendland (2019), table 2
problem: surface-pde
parameters: {step: 0.04, points: 23042}
define: {w: exp(x + 1/(1 + t))}
domain: sphere
diffusion: 0.1
reaction: -3*u
source: w*(3 - 1/(1 + t)^2 + 0.1*(x^2 + 2*x - 1))
initial: exp(x + 1)
time: {to: 1, step: step}
nodes: {fibonacci: 961}
method: {name: galerkin, footprint: 7, quadrature: {name: gauss-rings, count: points}, stepper: linearized-crank-nicolson}
evaluate: {fibonacci: 2000}
exact: w
