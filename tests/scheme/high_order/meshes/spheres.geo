// The gap between spheres of radii 1 and 2.
SetFactory("OpenCASCADE");
Sphere(1) = {0, 0, 0, 2};
Sphere(2) = {0, 0, 0, 1};
BooleanDifference(3) = {Volume{1}; Delete;}{Volume{2}; Delete;};
s() = Surface In BoundingBox{-1.1, -1.1, -1.1, 1.1, 1.1, 1.1};
o() = Surface{:};
o() -= s();
Physical Surface("inner") = {s()};
Physical Surface("outer") = {o()};
Physical Volume(1) = {3};
Mesh.MeshSizeFromCurvature = 14;
Mesh.MeshSizeMax = 1;
