# Try --plot rain.png --out rain.tif, or --set method=kriging to see the variogram.
title: The rain of a storm, from gauges of two kinds
problem: interpolation
data: {file: storm-rainfall.csv, coordinates: [east_km, north_km], values: rain_mm, errors: sigma_mm}
anisotropy: auto
bounds: [0, inf]
domain: {box: [[0, 120], [0, 80]]}
evaluate: {grid: [121, 81]}
