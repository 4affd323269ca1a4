problem: pde
domain: {stl: heat-sink.stl}
diffusion: 0.2
boundary:
  - {side: zmin, flux: "where(max(abs(x), abs(y)) < 10, 0.15, 0)"}
  - {flux: -4e-5*u}
evaluate: {at: [[0, 0, 0]]}
tolerance: 1e-2
