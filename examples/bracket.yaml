title: A steel bracket with a bolt hole, under 2 kN
problem: elasticity
domain:
  difference:
    - {polygon: [[0, 0], [0.12, 0.03], [0.12, 0.06], [0, 0.06]]}
    - {ball: {center: [0.035, 0.035], radius: 0.012}}
plane: stress
thickness: 0.005
material: {young: 2.1e11, poisson: 0.3}
boundary:
  - {side: xmin, displacement: [0, 0]}
  - {side: xmax, load: [0, -2000]}
tolerance: 5e-3
evaluate: {at: [[0.12, 0.045], [0.035, 0.047]]}
