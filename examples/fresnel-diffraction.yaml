# The field of green light 10 cm behind a triangular aperture, in the paraxial approximation. Lengths are in mm.
title: Diffraction by a triangle
problem: oscillatory-integral
parameters: {wavelength: 532e-6, distance: 100, px: 0.4, py: 0.1}
domain: {polygon: [[-3, -2], [3, -2], [0, 3]]}
amplitude: 1/(i*wavelength*distance)
phase: pi*((x - px)^2 + (y - py)^2)/(wavelength*distance)
tolerance: 1e-10
