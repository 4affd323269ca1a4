# Potential flow along x past an egg-shaped body. u is the potential on its outline, from Green's identity.
title: Potential flow by a boundary integral equation
problem: integral-equation
domain: {boundary: {curve: {x: 2*cos(s), y: sin(s)*(1 - 0.3*cos(s)), s: [0, 2*pi]}}}
source: 2*x
terms:
  - kernel: ((x - xi)*nxi + (y - eta)*neta)/(pi*((x - xi)^2 + (y - eta)^2))
tolerance: 1e-10
