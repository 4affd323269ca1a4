title: A resonant pulse flips one spin of a damped dimer
problem: quantum-llg
parameters: {omega: 5, width: 2}
define: {pulse: pi/(width*sqrt(pi))*exp(-((t - 6)/width)^2)}
spins: 2
bonds: [[1, 2]]
exchange: 0.2
terms: {Z1: omega/2, Z2: 1, X1: pulse*cos(omega*t)}
damping: 0.01
initial: {bloch: [0, 0, -0.95]}
time: {to: 30}
history: 31
observe: {z1: Z1, z2: Z2, n12: {negativity: [1, 2]}}
