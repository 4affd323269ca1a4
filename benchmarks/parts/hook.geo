// A round bar of diameter 20 mm, bent to a half circle of radius 30, with a shank of 60 and a tip of 20.
SetFactory("OpenCASCADE");
Torus(1) = {0, 0, 0, 30, 10, Pi};
Cylinder(2) = {30, 0, 0, 0, -60, 0, 10};
Cylinder(3) = {-30, 0, 0, 0, -20, 0, 10};
BooleanUnion{Volume{1}; Delete;}{Volume{2, 3}; Delete;}
