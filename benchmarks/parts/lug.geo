// A lug of 40 x 12 mm with an eye of diameter 20, joined to a base of 60 x 40 x 8 by fillets of radius 4.
SetFactory("OpenCASCADE");
Box(1) = {-20, -10, 8, 40, 20, 32};
For side In {0:1}
  Box(10 + side) = {-25, -16 + 22*side, 12, 50, 10, 40};
  Cylinder(12 + side) = {-25, -10 + 20*side, 12, 50, 0, 0, 4};
EndFor
web() = BooleanDifference{Volume{1}; Delete;}{Volume{10:13}; Delete;};
Cylinder(20) = {0, -6, 40, 0, 12, 0, 20};
Box(21) = {-30, -20, 0, 60, 40, 8};
whole() = BooleanUnion{Volume{web()}; Delete;}{Volume{20, 21}; Delete;};
Cylinder(30) = {0, -8, 40, 0, 16, 0, 10};
BooleanDifference{Volume{whole()}; Delete;}{Volume{30}; Delete;}
