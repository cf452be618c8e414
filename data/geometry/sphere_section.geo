// The half-plane around a sphere of unit diameter, for axisymmetric flow about x. The domain reaches
// `ahead` and `behind` along the axis, and to the `radius`. Cells grow from the size h on the sphere,
// and more slowly within the `wake`.
//     gmsh -2 sphere_section.geo -setnumber h 0.05
DefineConstant[h = 0.1, growth = 0.3, ahead = 10, behind = 10, radius = 10, wake = 0];
Point(1) = {0, 0, 0};
Point(2) = {-0.5, 0, 0};
Point(3) = {0, 0.5, 0};
Point(4) = {0.5, 0, 0};
Point(5) = {behind, 0, 0};
Point(6) = {behind, radius, 0};
Point(7) = {-ahead, radius, 0};
Point(8) = {-ahead, 0, 0};
Circle(1) = {2, 1, 3};
Circle(2) = {3, 1, 4};
For i In {3:6}
  Line(i) = {i + 1, i + 2};
EndFor
Line(7) = {8, 2};
Curve Loop(1) = {1:7};
Plane Surface(1) = {1};
Physical Curve("sphere") = {1, 2};
Physical Curve("axis") = {3, 7};
Physical Curve("outlet") = {4};
Physical Curve("side") = {5};
Physical Curve("inlet") = {6};
Physical Surface("fluid") = {1};
Field[1] = MathEval;
Field[1].F = Sprintf("%g + %g*(Sqrt(x*x + y*y) - 0.5)", h, growth);
Field[2] = MathEval;
Field[2].F = Sprintf("%g + %g*(Fabs(x)/4 + y + Max(-x, 0) + Max(x - %g, 0))", h, growth, wake);
Field[3] = Min;
Field[3].FieldsList = {1, 2};
Background Field = wake > 0 ? 3 : 1;
Mesh.MeshSizeFromPoints = 0;
Mesh.MeshSizeExtendFromBoundary = 0;
