problem: elasticity
domain: {stl: lug.stl}
material: {young: 210e3, poisson: 0.3}
boundary:
  - {side: zmin, displacement: [0, 0, 0]}
  - {face: [0, 0, 50], where: z > 40, pressure: 100/(3*pi)*(z - 40)}
evaluate: {at: [[10, 0, 40]]}
tolerance: 1e-2
