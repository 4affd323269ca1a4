# An integral over a closed surface: here, the volume of an ellipsoid. Try: --out weights.csv
problem: surface-integral
domain: {surface: x^2 + (y/0.8)^2 + (z/0.6)^2 - 1, box: [[-1.1, 1.1], [-1, 1], [-1, 1]]}
function: z*nz               # or data: stations.csv
nodes: {count: 2000}         # without, it refines to the tolerance
