title: A lifting lug under 20 kN (mm, N, MPa)
problem: elasticity
domain: {stl: lifting-lug.stl}
material: {young: 210e3, poisson: 0.3}
boundary:
  - {side: zmin, displacement: [0, 0, 0]}
  - {face: [0, 0, 50], where: z > 40, pressure: 10.61*(z - 40)}   # the upper half of the eye
maximum: {of: von_mises, where: z > 20}
evaluate: {at: [[10, 0, 40]]}
tolerance: 2e-2
