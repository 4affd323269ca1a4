// An angle of 60 x 60 x 8 mm, 40 wide, with a fillet of radius 5 and two holes of diameter 8.
SetFactory("OpenCASCADE");
xs() = {0, 60, 60, 13, 8, 8, 0, 13};
zs() = {0, 0, 8, 8, 13, 60, 60, 13};
For k In {0:7}
  Point(k + 1) = {xs(k), 0, zs(k)};
EndFor
Line(1) = {1, 2}; Line(2) = {2, 3}; Line(3) = {3, 4}; Circle(4) = {4, 8, 5}; Line(5) = {5, 6}; Line(6) = {6, 7}; Line(7) = {7, 1};
Curve Loop(1) = {1:7}; Plane Surface(1) = {1};
Extrude {0, 40, 0} {Surface{1};}
For k In {0:1}
  Cylinder(10 + k) = {40, 10 + 20*k, -2, 0, 0, 12, 4};
EndFor
BooleanDifference{Volume{1}; Delete;}{Volume{10, 11}; Delete;}
