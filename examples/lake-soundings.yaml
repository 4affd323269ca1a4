title: A depth map from boat tracks; try --plot lake.png --out lake.vtk
problem: interpolation
data: lake-soundings.csv
evaluate: {grid: [120, 80]}
