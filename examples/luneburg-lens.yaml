title: A Luneburg lens focuses a plane wave on its rim
# Try --plot lens.png.
problem: radial-scattering
domain: {ball: {center: [0, 0], radius: 1}}
wavenumber: 60
potential: 1 - r^2
incident: {plane: 0}
evaluate: {at: [[-1, 0], [0, 0], [1, 0]]}
