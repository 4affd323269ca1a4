// A pipe of diameter 40 mm with a wall of 4, bent by a right angle on a radius of 50, with straight ends of 40.
SetFactory("OpenCASCADE");
For k In {0:1}
  r = 20 - 4*k;
  Torus(1 + 10*k) = {0, 0, 0, 50, r, Pi/2};
  Cylinder(2 + 10*k) = {50, 0, 0, 0, -40, 0, r};
  Cylinder(3 + 10*k) = {0, 50, 0, -40, 0, 0, r};
  BooleanUnion(4 + 10*k) = {Volume{1 + 10*k}; Delete;}{Volume{2 + 10*k, 3 + 10*k}; Delete;};
EndFor
BooleanDifference{Volume{4}; Delete;}{Volume{14}; Delete;}
