// A tube of 100 mm with a bore of diameter 100 and a wall of 1.
SetFactory("OpenCASCADE");
Cylinder(1) = {0, 0, 0, 0, 0, 100, 51};
Cylinder(2) = {0, 0, -1, 0, 0, 102, 50};
BooleanDifference{Volume{1}; Delete;}{Volume{2}; Delete;}
