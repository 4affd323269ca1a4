// A plate of 80 x 50 x 10 mm with two cooling bores of diameter 6 along it.
SetFactory("OpenCASCADE");
Box(1) = {-40, -25, 0, 80, 50, 10};
Cylinder(2) = {-41, -12, 5, 82, 0, 0, 3};
Cylinder(3) = {-41, 12, 5, 82, 0, 0, 3};
BooleanDifference{Volume{1}; Delete;}{Volume{2, 3}; Delete;}
