# The spectrum of a closed surface. Try: --plot mode.png --out modes.vtk
problem: surface-eigenvalues
domain: {surface: x^2 + (y/0.8)^2 + (z/0.6)^2 - 1, box: [[-1.1, 1.1], [-1, 1], [-1, 1]]}
eigenvalues: 4
nodes: {count: 1000}         # without, it refines to the tolerance
# evaluate: nodes            # reports the eigenfunctions too
