title: NAFEMS T2, a bar that radiates from one end; the target is 927 K
problem: pde
domain: {interval: [0, 0.1]}
diffusion: 55.6
boundary:
  - {side: xmin, value: 1000}
  - {side: xmax, flux: 0.98*5.67e-8*(300^4 - u^4)}
evaluate: {at: [0.1]}
