title: Light of 700 nm on a gold shell around a silica core; lengths in nm
problem: radial-scattering
equation: maxwell
domain: {ball: {center: [0, 0, 0], radius: 70}}
wavenumber: 2*pi/700
potential: where(r < 55, 1.45^2, (0.13 + 4.1*i)^2) - 1
far-field: [0, pi/2, pi]
