# Try --plot lake.png --out lake.vtk.
title: A depth map from boat tracks
problem: interpolation
data: lake-soundings.csv
evaluate: {grid: [120, 80]}
