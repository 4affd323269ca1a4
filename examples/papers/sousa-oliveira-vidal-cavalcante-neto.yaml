title: Sousa, Oliveira, Vidal and Cavalcante-Neto (2024), section 4.1 (m, N, Pa)
problem: topology-optimization
domain: {box: [[0, 0.08], [0, 0.05]]}
plane: stress
thickness: 0.001
material: {young: 2e11, poisson: 0.3}
boundary:
  - {side: xmin, displacement: [0, 0]}
  - {side: xmax, where: abs(y - 0.025) < 0.002, load: [0, -4500]}
volume: 0.4
filter: 0.003
nodes: {grid: [81, 51]}
method: {name: beso, analysis: dmlpg5}
evaluate: {at: [[0.01, 0.048]]}      # try --plot design.png
