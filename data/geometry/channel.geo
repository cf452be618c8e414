// A plane channel of unit width, in Gmsh's default triangles. gmsh -2 channel.geo -setnumber h 0.03
SetFactory("OpenCASCADE");
DefineConstant[h = 0.0323, L = 2];
Rectangle(1) = {0, 0, 0, L, 1};
Physical Curve("inlet") = {4};
Physical Curve("outlet") = {2};
Physical Curve("sides") = {1, 3};
Physical Surface("fluid") = {1};
Mesh.MeshSizeMin = h; Mesh.MeshSizeMax = h;
