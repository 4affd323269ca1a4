title: Radial states of hydrogen, whose energies are -1/(2 n^2) hartree
problem: sturm-liouville
parameters: {l: 1}
domain: {interval: [0, inf]}
p: 1/2
q: l*(l + 1)/(2*x^2) - 1/x
boundary: [{side: xmin, regular: true}]
eigenvalues: 4
