# A steel plate with a hole: held at 100 degrees on the left, cooled by air on the right and on top.
title: Plate with a hole
problem: pde
domain: {difference: [{box: [[0, 2], [0, 1]]}, {ball: {center: [1, 0.5], radius: 0.2}}]}
diffusion: 52
boundary:
  - {side: xmin, value: 100}
  - {side: [xmax, ymax], flux: 75*(20 - u)}
evaluate: {at: [[1, 0.8], [2, 0.5]]}
