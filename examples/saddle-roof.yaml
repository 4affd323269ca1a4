title: A saddle roof of sheet steel in the sun, in degrees Celsius
# The eaves are held at the temperature of the walls, and the skylight's edge is insulated. Try: --plot roof.png
problem: surface-pde
parameters: {conductance: 50*0.004, film: 0.8, sun: 45, air: 10}   # W/K; W/(m² K); W/m²; °C
domain:
  surface: z - x*y/2
  box: [[-1.5, 1.5], [-1.5, 1.5], [-1.2, 1.2]]
  where: x^2 + y^2 > 0.4^2
diffusion: conductance
reaction: film*(air - u)
source: sun*(0.6*nx + 0.8*nz)
boundary:
  - {side: [xmin, xmax, ymin, ymax], value: 18}
tolerance: 1e-3
evaluate: {at: [[0.4, 0, 0], [0.8, -0.8, -0.32]]}
