# The far field of a Gaussian beam behind a round aperture: a Hankel transform, as a function of k = 2 pi sin(angle)/wavelength.
# Lengths are in mm. Draw it with --plot.
title: Far field of a clipped Gaussian beam
problem: oscillatory-integral
parameters: {aperture: 1, waist: 1.2}
domain: {interval: [0, aperture]}
amplitude: 2*pi*x*exp(-(x/waist)^2)*besselj(0, k*x)
transform: {variable: k, interval: [0, 60]}
evaluate: {at: [0, 2, 5, 20, 60]}
