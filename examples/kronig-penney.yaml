title: Bloch levels of the Kronig-Penney crystal; sweep the phase for its bands
problem: sturm-liouville
parameters: {phase: 1}
domain: {interval: [0, 1]}
q: 60*(x > 0.8)
boundary: {periodic: true, phase: phase}
eigenvalues: 4
