title: A beam through a tilted elliptical lens
problem: radial-scattering
domain: {ball: {center: [0, 0], radius: 2}}
wavenumber: 16
potential: exp(-9*x^2 - 20*y^2 - 6*x*y)
incident: {plane: 0}
evaluate: {at: [[0, 0], [1, 0.5], [3, 0]]}
