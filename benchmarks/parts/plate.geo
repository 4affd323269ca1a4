// A plate of 100 x 40 x 10 mm with a hole of diameter 10 in its middle.
SetFactory("OpenCASCADE");
Rectangle(1) = {0, 0, 0, 100, 40};
Disk(2) = {50, 20, 0, 5};
outline() = BooleanDifference{Surface{1}; Delete;}{Surface{2}; Delete;};
Extrude {0, 0, 10} {Surface{outline()};}
