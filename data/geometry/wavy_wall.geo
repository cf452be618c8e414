// The unit square over the wall y = 0.1 cos(2 pi x), with n faces on it. gmsh -2 wavy_wall.geo -setnumber n 16
DefineConstant[n = 16, quads = 0];
For i In {0:n}
  Point(i + 1) = {i/n, 0.1*Cos(2*Pi*i/n), 0, 1.1/n};
EndFor
Point(n + 2) = {1, 1, 0, 2/n}; Point(n + 3) = {0, 1, 0, 2/n};
For i In {1:n + 3}
  Line(i) = {i, i % (n + 3) + 1};
EndFor
Transfinite Curve{1:n} = 2;
Curve Loop(1) = {1:n + 3}; Plane Surface(1) = {1};
Physical Curve("wall") = {1:n};
Physical Curve("top") = {n + 2};
Physical Curve("ends") = {n + 1, n + 3};
Physical Surface("fluid") = {1};
Mesh.RecombineAll = quads;
