# A derivative on a closed surface. Try: --plot curl.png
problem: surface-operator
domain: sphere
operator: curl               # gradient, laplacian, divergence, curl, normal, mean-curvature
function: [-y, x, 0]         # or data: wind.csv, with the columns lon, lat, east, north
nodes: {count: 2000}
evaluate: {lonlat: [[0, 90], [10, 30]]}
