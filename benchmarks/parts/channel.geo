// A channel of 100 x 40 x 20 mm from sheet of 2, with a hole of diameter 12 in its web.
SetFactory("OpenCASCADE");
Box(1) = {0, -20, 0, 100, 40, 20};
Box(2) = {-1, -18, 2, 102, 36, 20};
Cylinder(3) = {50, 0, -1, 0, 0, 4, 6};
BooleanDifference{Volume{1}; Delete;}{Volume{2, 3}; Delete;}
