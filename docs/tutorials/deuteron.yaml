title: The deuteron in a square well (MeV, fm)
problem: sturm-liouville
parameters: {depth: 35, range: 2.05}
domain: {interval: [0, inf]}
p: 41.47
q: -depth*(x < range)
eigenvalues: 1
