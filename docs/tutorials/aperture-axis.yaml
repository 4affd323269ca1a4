title: The field on the axis behind a round aperture
problem: oscillatory-integral
parameters: {wavelength: 532e-6, distance: 100, radius: 5}   # in mm
domain: {ball: {center: [0, 0], radius: radius}}
amplitude: 1/(i*wavelength*distance)
phase: pi*(x^2 + y^2)/(wavelength*distance)
