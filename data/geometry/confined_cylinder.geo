// Half of a cylinder of unit radius between plates 4 apart. gmsh -2 confined_cylinder.geo -setnumber h 0.2
DefineConstant[h = 0.2];
Point(1) = {0, 0, 0}; Point(2) = {-1, 0, 0, h}; Point(3) = {1, 0, 0, h};
Point(4) = {10, 0, 0, 5*h}; Point(5) = {10, 2, 0, 5*h}; Point(6) = {0, 2, 0, h};
Point(7) = {-10, 2, 0, 5*h}; Point(8) = {-10, 0, 0, 5*h}; Point(9) = {0, 1, 0, h};
Circle(1) = {2, 1, 9}; Circle(2) = {9, 1, 3};
For i In {3:7}
  Line(i) = {i, i + 1};
EndFor
Line(8) = {8, 2};
Curve Loop(1) = {1:8}; Plane Surface(1) = {1};
Physical Curve("cylinder") = {1, 2};
Physical Curve("middle") = {3, 8};
Physical Curve("outlet") = {4};
Physical Curve("plate") = {5, 6};
Physical Curve("inlet") = {7};
Physical Surface("fluid") = {1};
