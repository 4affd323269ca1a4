// A shaft of 100 mm along x that steps from diameter 30 to 20 at x = 40, with a fillet of radius 2.
SetFactory("OpenCASCADE");
Cylinder(1) = {0, 0, 0, 0, 0, 40, 15};
Cylinder(2) = {0, 0, 40, 0, 0, 2, 12};
Torus(3) = {0, 0, 42, 12, 2};
fillet() = BooleanDifference{Volume{2}; Delete;}{Volume{3}; Delete;};
Cylinder(10) = {0, 0, 42, 0, 0, 58, 10};
whole() = BooleanUnion{Volume{1}; Delete;}{Volume{fillet(), 10}; Delete;};
Rotate {{0, 1, 0}, {0, 0, 0}, Pi/2} {Volume{whole()};}
