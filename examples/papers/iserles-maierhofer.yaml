title: Iserles and Maierhofer (2024), section 4.1
problem: oscillatory-integral
parameters: {omega: 1e4, s: 2}       # 1.867028850986593e-4i, by a contour integral at 40 digits
domain: {interval: [-1, 1]}
amplitude: x/(x^2 + 0.02)
phase: omega*x
method: {name: levin-clenshaw-curtis, points: 4, end-derivatives: s}
