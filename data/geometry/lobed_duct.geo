// A duct along x with three lobes, bounded by 1 - r^2 + 0.2 r^3 cos(3 theta) = 0, with n faces around.
// gmsh -3 lobed_duct.geo -setnumber n 18 [-setnumber prisms 1]
DefineConstant[n = 18, layers = 3, prisms = 0];
For i In {1:n}
  theta = 2*Pi*i/n + 0.1; r = 1;
  For pass In {1:60}
    r = Sqrt(1 + 0.2*r^3*Cos(3*theta));
  EndFor
  Point(i) = {0, r*Cos(theta), r*Sin(theta), 7/n};
EndFor
For i In {1:n}
  Line(i) = {i, i % n + 1};
EndFor
Transfinite Curve{1:n} = 2;
Curve Loop(1) = {1:n}; Plane Surface(1) = {1};
If (prisms)
  made() = Extrude {2, 0, 0} {Surface{1}; Layers{layers}; Recombine;};
Else
  made() = Extrude {2, 0, 0} {Surface{1}; Layers{layers};};
EndIf
Physical Surface("inlet") = {1};
Physical Surface("outlet") = {made(0)};
Physical Surface("wall") = {made({2:n + 1})};
Physical Volume("fluid") = {made(1)};
