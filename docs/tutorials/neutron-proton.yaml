title: A neutron scattered by a proton (MeV, fm)
problem: radial-scattering
parameters: {depth: 35, range: 2.05, energy: 5}
domain: {ball: {center: [0, 0, 0], radius: range}}
wavenumber: sqrt(energy/41.47)
potential: depth/energy
phase-shifts: 3
