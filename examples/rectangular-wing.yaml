# Prandtl's lifting line for a wing of constant chord. u is the circulation along the span, which vanishes at the tips.
# The integral of u, over speed * chord, is the lift coefficient.
title: Lift of a rectangular wing
problem: integral-equation
parameters: {chord: 1/3, speed: 1, angle: 5*pi/180}
domain: {interval: [-1, 1]}
left: u/(pi*chord)
source: speed*angle
terms:
  - {kernel: 1/(4*pi*(xi - x)), integrand: ux, principal-value: true}
conditions: [{at: -1, value: 0}, {at: 1, value: 0}]
tolerance: 1e-8
evaluate: {at: [0, 0.5, 0.9]}
