# laplacian(u) + k^2 (1 + q(r)) u = 0, where u = incident + outgoing. Try --plot wave.png.
problem: radial-scattering
domain: {ball: {center: [0, 0], radius: 2}}   # a center of three coordinates gives three dimensions
wavenumber: 30
potential: exp(-5*r^2)              # q; it is 0 outside the ball
incident: {plane: 0}                # an angle or a direction; or {sources: [[0, 6]]}; or a formula
evaluate: {at: [[0, 0], [3, 0]]}    # points may lie outside the ball
far-field: [0, pi/2, pi]
# wave: scattered
