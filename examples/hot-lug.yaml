# From heat to stress to a picture: gridless solve examples/hot-lug.yaml --plot lug.png
title: A lug on a hot wall, cooled by a spray of water (mm, W, N, MPa, °C)
problem: elasticity
define:
  T:
    solve:
      problem: pde
      domain: {stl: lifting-lug.stl}
      diffusion: 0.045
      tolerance: 3e-3
      boundary:
        - {side: zmin, value: 300}
        - {flux: 5e-4*(20 - u)}
domain: {stl: lifting-lug.stl}
material: {young: 210e3, poisson: 0.3, expansion: 1.2e-5}
temperature: T - 20
boundary: [{side: zmin, normal-displacement: 0}]   # the wall keeps the foot flat, and lets it grow
rigid-motion: remove
evaluate: {at: [[0, 0, 0]]}
tolerance: 5e-2
