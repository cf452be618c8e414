// The section of the FDA's benchmark nozzle, in millimetres, for axisymmetric flow about x: a pipe,
// a cone, a throat, and a sudden expansion at x = 0 (Stewart et al., 2012). h is the size of the
// cells in the throat and along the jet.
//     gmsh -2 nozzle.geo -setnumber h 0.5
DefineConstant[h = 1, length = 300];
Point(1) = {-100, 0, 0, 3*h};
Point(2) = {-40, 0, 0, h};
Point(3) = {0, 0, 0, h};
Point(4) = {100, 0, 0, 1.5*h};
Point(5) = {length, 0, 0, 4*h};
Point(6) = {length, 6, 0, 4*h};
Point(7) = {100, 6, 0, 2.5*h};
Point(8) = {0, 6, 0, 2*h};
Point(9) = {0, 2, 0, h/3};
Point(10) = {-4, 2, 0, h};
Point(11) = {-36, 2, 0, h};
Point(12) = {-40, 2, 0, h/3};
Point(13) = {-62.685, 6, 0, 2*h};
Point(14) = {-100, 6, 0, 3*h};
For i In {1:14}
  Line(i) = {i, i % 14 + 1};
EndFor
Curve Loop(1) = {1:14};
Plane Surface(1) = {1};
Physical Curve("axis") = {1:4};
Physical Curve("outlet") = {5};
Physical Curve("wall") = {6:13};
Physical Curve("inlet") = {14};
Physical Surface("fluid") = {1};
