# The eigenvalues of -(p u')' + q u = lambda w u.
problem: sturm-liouville
domain: {interval: [-inf, inf]}
q: x^2 + x^4/10                     # p and w are 1 unless given
eigenvalues: 4                      # the lowest; or {indices: [0, 1000000]}, or {from: 10, to: 20}
# boundary:                         # at a finite end u = 0, unless you say otherwise
#   - {side: xmin, regular: true}   # a singular end
#   - {side: xmax, flux: -2*u}
# evaluate: {at: [0, 0.5, 1]}       # the eigenfunctions too
