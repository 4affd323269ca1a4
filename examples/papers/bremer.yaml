title: Bremer, section 5.3, a Gaussian potential
problem: radial-scattering
parameters: {k: 16}
domain: {ball: {center: [0, 0], radius: 4}}
wavenumber: k
potential: exp(-5*r^2)
incident: {plane: pi/4}
method: kummer
evaluate:                  # the first is 0.002113286431503273 + 0.8187092216152796i, by Runge-Kutta steps for each mode
  at: [[0.5, 0], [0, 0], [0, 1.5], [-1.5, -2], [2.25, 2.25], [3, 4], [-6, 1]]
