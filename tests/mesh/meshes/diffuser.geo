// A pipe of radius 0.5 from x = -0.9 to 0, a cone of this half-angle to x = 1.2, and a pipe to 2.1.
SetFactory("OpenCASCADE");
DefineConstant[degrees = 4];
radius = 0.5 + 1.2*Tan(degrees*Pi/180);
Cylinder(1) = {-0.9, 0, 0, 0.9, 0, 0, 0.5};
Cone(2) = {0, 0, 0, 1.2, 0, 0, 0.5, radius};
Cylinder(3) = {1.2, 0, 0, 0.9, 0, 0, radius};
BooleanUnion(4) = {Volume{1}; Delete;}{Volume{2, 3}; Delete;};
start() = Surface In BoundingBox{-0.91, -2, -2, -0.89, 2, 2};
end() = Surface In BoundingBox{2.09, -2, -2, 2.11, 2, 2};
wall() = Surface{:};
wall() -= {start(), end()};
Physical Surface("wall") = {wall()};
Physical Surface("start") = {start()};
Physical Surface("end") = {end()};
Physical Volume("fluid") = {4};
Mesh.MeshSizeMax = 0.3;
