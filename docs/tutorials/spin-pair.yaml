title: Two antiparallel spins relax into the singlet
problem: quantum-llg
spins: 2
bonds: [[1, 2]]
exchange: 1
damping: 0.1
initial: ud
time: {to: 20}
history: 5
observe:
  singlet: {overlap: {amplitudes: {ud: 1, du: -1}}}
  z1: Z1
  concurrence: {concurrence: [1, 2]}
