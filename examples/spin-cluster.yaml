title: A frustrated cluster of nine spins relaxes from a mixture of its two Neel states
problem: quantum-llg
units: mev
lattice: {triangular: [3, 3], periodic: true}
exchange: -4
dmi: {perpendicular: 3.2}
field: [0, 0, 1]
damping: 0.5
initial: {mixture: [{weight: 0.5, state: ud}, {weight: 0.5, state: du}]}
time: {to: 1}
history: 21
observe: {c12: {concurrence: [1, 2]}, s123: {entropy: [1, 2, 3]}}
