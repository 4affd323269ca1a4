title: Mean temperature of a planet, in degrees Celsius (an energy balance with diffusion)
problem: surface-pde
define: {p2: (3*z^2 - 1)/2}
domain: sphere
diffusion: 0.65
reaction: -(203 + 2.09*u)
source: 340*(1 - 0.48*p2)*(0.68 - 0.2*p2)
evaluate: {lonlat: [[0, 0], [0, 30], [0, 60], [0, 90]]}
