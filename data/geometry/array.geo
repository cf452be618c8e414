// The unit cell of a square array of cylinders, or with `dimension` = 3 of a cubic array of spheres,
// at the solid fraction phi. gmsh -3 array.geo -setnumber dimension 3 -setnumber phi 0.125
SetFactory("OpenCASCADE");
DefineConstant[dimension = 2, phi = 0.3, h = 0.06];
General.Verbosity = 1;  // a Gmsh without ANN warns of each periodic node
e = 1e-3;
If (dimension == 2)
  Rectangle(1) = {-0.5, -0.5, 0, 1, 1};
  Disk(2) = {0, 0, 0, Sqrt(phi/Pi)};
  BooleanDifference(3) = {Surface{1}; Delete;}{Surface{2}; Delete;};
  xmin() = Curve In BoundingBox{-0.5 - e, -1, -1, -0.5 + e, 1, 1};
  xmax() = Curve In BoundingBox{0.5 - e, -1, -1, 0.5 + e, 1, 1};
  ymin() = Curve In BoundingBox{-1, -0.5 - e, -1, 1, -0.5 + e, 1};
  ymax() = Curve In BoundingBox{-1, 0.5 - e, -1, 1, 0.5 + e, 1};
  Periodic Curve{xmax()} = {xmin()} Translate{1, 0, 0};
  Periodic Curve{ymax()} = {ymin()} Translate{0, 1, 0};
  Physical Curve("xmin") = xmin();
  Physical Curve("xmax") = xmax();
  Physical Curve("ymin") = ymin();
  Physical Curve("ymax") = ymax();
  Physical Curve("body") = Curve In BoundingBox{-0.5 + e, -0.5 + e, -1, 0.5 - e, 0.5 - e, 1};
  Physical Surface("fluid") = {3};
Else
  Box(1) = {-0.5, -0.5, -0.5, 1, 1, 1};
  Sphere(2) = {0, 0, 0, (3*phi/(4*Pi))^(1/3)};
  BooleanDifference(3) = {Volume{1}; Delete;}{Volume{2}; Delete;};
  xmin() = Surface In BoundingBox{-0.5 - e, -1, -1, -0.5 + e, 1, 1};
  xmax() = Surface In BoundingBox{0.5 - e, -1, -1, 0.5 + e, 1, 1};
  ymin() = Surface In BoundingBox{-1, -0.5 - e, -1, 1, -0.5 + e, 1};
  ymax() = Surface In BoundingBox{-1, 0.5 - e, -1, 1, 0.5 + e, 1};
  zmin() = Surface In BoundingBox{-1, -1, -0.5 - e, 1, 1, -0.5 + e};
  zmax() = Surface In BoundingBox{-1, -1, 0.5 - e, 1, 1, 0.5 + e};
  Periodic Surface{xmax()} = {xmin()} Translate{1, 0, 0};
  Periodic Surface{ymax()} = {ymin()} Translate{0, 1, 0};
  Periodic Surface{zmax()} = {zmin()} Translate{0, 0, 1};
  Physical Surface("xmin") = xmin();
  Physical Surface("xmax") = xmax();
  Physical Surface("ymin") = ymin();
  Physical Surface("ymax") = ymax();
  Physical Surface("zmin") = zmin();
  Physical Surface("zmax") = zmax();
  Physical Surface("body") =
    Surface In BoundingBox{-0.5 + e, -0.5 + e, -0.5 + e, 0.5 - e, 0.5 - e, 0.5 - e};
  Physical Volume("fluid") = {3};
EndIf
Mesh.MeshSizeMin = h; Mesh.MeshSizeMax = h;
