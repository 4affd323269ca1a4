title: The notes of a tube that is heated at one end
# A pipeline: a table gives the heat problem its conductivity, and the temperature sets the speed of sound.
# The eigenvalues are the squares of the angular frequencies.
problem: sturm-liouville
parameters: {hot: 900}                # kelvin
define:
  k:                                  # of air, in W/(m K)
    data:
      points: [250, 300, 400, 500, 600, 700, 800, 900, 1000]
      values: [0.0223, 0.0263, 0.0338, 0.0407, 0.0469, 0.0524, 0.0573, 0.0620, 0.0667]
  T:
    solve:
      problem: pde
      domain: {interval: [0, 1]}
      diffusion: k(u)
      boundary: [{side: xmin, value: hot}, {side: xmax, value: 300}]
      guess: hot + (300 - hot)*x
domain: {interval: [0, 1]}
p: 402*T
eigenvalues: 3
tolerance: 1e-3
