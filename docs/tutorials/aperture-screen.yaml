title: The field across the screen, at a distance r from the axis
problem: oscillatory-integral
parameters: {wavelength: 532e-6, distance: 100, radius: 0.5, c: pi/(wavelength*distance)}
domain: {interval: [0, radius]}
amplitude: 2*c/i*x*besselj(0, 2*c*r*x)
phase: c*(x^2 + r^2)
transform: {variable: r, interval: [0, 0.8]}
evaluate: {at: [0, 0.25, 0.5]}
