# Sound of 1 kHz enters a duct at the left, and meets an expansion chamber. Both ends let plane waves out.
# The modulus of the pressure at the outlet is the share of the amplitude that passes.
title: Sound through an expansion chamber
problem: pde
parameters: {k: 2*pi*1000/343}
domain: {union: [{box: [[0, 0.6], [0, 0.04]]}, {box: [[0.2, 0.42], [0, 0.12]]}]}
reaction: k^2*u
boundary:
  - {side: xmin, flux: i*k*(u - 2)}
  - {side: xmax, flux: i*k*u}
tolerance: 1e-2
evaluate: {at: [[0.6, 0.02]]}
