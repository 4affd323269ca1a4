title: The rate of cooling, from a noisy temperature log
problem: interpolation
data: {file: cooling-log.csv, coordinates: minutes, values: temperature}
smoothing: auto
derivatives: [x]
evaluate: {at: [5, 10, 20, 40]}
exact: 21 + 64*exp(-x/18)
