// A block of 60 x 40 x 40 mm with a bore of diameter 16 along it, which one of diameter 10 joins from above.
SetFactory("OpenCASCADE");
Box(1) = {0, -20, -20, 60, 40, 40};
Cylinder(2) = {-1, 0, 0, 62, 0, 0, 8};
Cylinder(3) = {30, 0, 0, 0, 0, 21, 5};
BooleanDifference{Volume{1}; Delete;}{Volume{2, 3}; Delete;}
