// An eighth of the unit ball. Its boundary is in no group, so the file holds only cells.
SetFactory("OpenCASCADE");
Sphere(1) = {0, 0, 0, 1, 0, Pi/2, Pi/2};
Physical Volume("fluid") = {1};
Mesh.MeshSizeMin = 0.4;
Mesh.MeshSizeMax = 0.4;
