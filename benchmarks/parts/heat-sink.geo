// A block of 60 x 60 x 34 mm with nine slots of 5 x 30, which leave ten fins of 1.5.
SetFactory("OpenCASCADE");
Box(1) = {-30, -30, 0, 60, 60, 34};
For slot In {1:9}
  Box(1 + slot) = {-35 + 6.5*slot, -31, 4, 5, 62, 31};
EndFor
BooleanDifference{Volume{1}; Delete;}{Volume{2:10}; Delete;}
