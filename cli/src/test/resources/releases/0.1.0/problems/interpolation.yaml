# A smooth function through scattered data. Try: --plot map.png --out grid.csv
problem: interpolation
data:                             # or your own file, with the value last: data: survey.csv
  points: [[0, 0], [1, 0], [0, 1], [1, 1], [0.5, 0.4], [0.2, 0.7], [0.8, 0.6]]
  values: [1.5, 2.5, 3.0, 4.2, 2.0, 2.9, 3.3]
# data: {file: survey.csv, coordinates: [east, north], values: depth}
evaluate: {grid: [50, 50]}        # or {at: [[0.3, 0.3]]}, or {file: points.csv}
# derivatives: [x, y, laplacian]
# smoothing: auto                 # for noisy data
# method: adaptive-pu             # see: gridless describe interpolation
