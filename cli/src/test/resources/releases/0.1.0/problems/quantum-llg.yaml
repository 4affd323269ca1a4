# An antiferromagnetic ring relaxes from the Neel state, and its neighbors become entangled.
problem: quantum-llg
lattice: {chain: 8, periodic: true}   # or {square: [a, b]}, {triangular: [a, b]}
exchange: 1                           # J s.s for each bond
dmi: [0, 0, 0.4]
field: [0.3, 0, 0]                    # may depend on t
damping: 0.5
initial: ud                           # up, down, up, ...
time: {to: 5}
history: 11
observe: {c12: {concurrence: [1, 2]}, zz: Z1 Z2}
