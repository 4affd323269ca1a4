# A steel plate with a hole, held at 100 °C on the left and cooled on the right. How much does each of four thermocouples
# tell of the conductivity, and how much does the size of the hole disturb it? FitConductivity.java fits k with these.
title: Thermocouples on a plate
problem: pde
parameters: {k: 52, r: 0.01}          # W/(m K), and the hole's radius in m
domain: {difference: [{box: [[0, 0.1], [0, 0.05]]}, {ball: {center: [0.05, 0.025], radius: r}}]}
diffusion: k
boundary:
  - {side: xmin, value: 100}
  - {side: xmax, flux: 750*(20 - u)}
evaluate: {at: [[0.02, 0.025], [0.05, 0.045], [0.08, 0.025], [0.1, 0.01]]}
sensitivities: [k, r]
