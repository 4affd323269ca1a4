title: Azimi-Mousolou and Mirzaei (2025), figures 2 and 3, two spins (meV, ps, T)
problem: quantum-llg
parameters: {order: 4}
units: {hbar: 0.658, bohr-magneton: 0.058, g: 2}
spins: 2
bonds: [[1, 2]]
exchange: 4
dmi: [0, 0, -1.6]
field: [1, 0, 0]
damping: 0.5
initial: ud
time: {to: 1, step: 0.01}
method: {name: conservative-runge-kutta, order: order}
observe: {rho: {density: [1, 2]}}    # by their closed form (6.3), the entry for ud is 0.5354073434646
