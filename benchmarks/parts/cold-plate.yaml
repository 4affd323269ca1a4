problem: pde
domain: {stl: cold-plate.stl}
diffusion: 0.2
boundary:
  - {side: zmin, flux: "where(abs(x) < 15 and abs(y) < 10, 0.4, 0)"}
  - {face: [0, -9, 5], flux: 5e-3*(20 - u)}
  - {face: [0, 9, 5], flux: 5e-3*(20 - u)}
  - {flux: 0}
evaluate: {at: [[0, 0, 0]]}
