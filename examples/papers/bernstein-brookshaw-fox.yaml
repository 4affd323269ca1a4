title: Bernstein, Brookshaw and Fox (1992), table III, 20 zeros
problem: linear-ode
parameters: {p: 10, q: 10, nu: 2, lam: 66.7232}   # for 320 zeros, lam is 1009.2343
define: {s: lam*t^q}
domain: {interval: [0, 1]}
matrix:
  - [0, 1]
  - [-(q^2*s^2 + p^2 - nu^2*q^2)/t^2, (2*p - 1)/t]
conditions:
  - {at: 0, regular: true}
  - {at: 1, weights: [1, 0], value: "besselj(nu, lam)"}
method: slow-basis
evaluate: {grid: [401]}
exact: ["t^p*besselj(nu, s)", "t^(p - 1)*((p + nu*q)*besselj(nu, s) - q*s*besselj(nu + 1, s))"]
