// Three unit squares around a re-entrant corner at the origin, symmetric about the x axis.
// gmsh -2 corner.geo -setnumber h 0.25 [-setnumber tip 0.01] [-setnumber quads 1]
DefineConstant[h = 0.25, tip = h, quads = 0];
s = Sqrt(0.5);
Point(1) = {0, 0, 0, tip};
Point(2) = {-s, -s, 0, h}; Point(3) = {0, -2*s, 0, h}; Point(4) = {2*s, 0, 0, h};
Point(5) = {0, 2*s, 0, h}; Point(6) = {-s, s, 0, h};
For i In {1:6}
  Line(i) = {i, i % 6 + 1};
EndFor
Curve Loop(1) = {1:6}; Plane Surface(1) = {1};
Physical Curve("corner") = {1, 6};
Physical Curve("far") = {2:5};
Physical Surface("fluid") = {1};
Mesh.RecombineAll = quads;
