title: Hu and Bremer, section 5.1
problem: linear-ode
parameters: {omega: 2^8}
domain: {interval: [-1, 1]}
matrix:
  - [1 + t^2, 1/(1 + t^4)]
  - [-omega/(1 + t^2), -i*omega*(2 + t)/(5 + t)]
initial: {at: 0, value: [1, 1]}
method: cyclic-vector
evaluate: {at: [1, 0.5, -0.5, -1]}   # at 1 the first component is 0.03727594400664289 + 3.694819808010219i, by Gauss steps in 80 bits
