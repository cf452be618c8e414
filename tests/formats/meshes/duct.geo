// A duct 2 x 1 x 1 in hexahedra and prisms, which every format can hold. n cells span each unit.
DefineConstant[n = 2];
Point(1) = {0, 0, 0}; Point(2) = {1, 0, 0}; Point(3) = {1.25, 1, 0};
Point(4) = {0, 1, 0}; Point(5) = {2, 0, 0}; Point(6) = {2, 1, 0};
Line(1) = {1, 2}; Line(2) = {2, 3}; Line(3) = {3, 4}; Line(4) = {4, 1};
Line(5) = {2, 5}; Line(6) = {5, 6}; Line(7) = {6, 3};
Curve Loop(1) = {1:4}; Plane Surface(1) = {1};
Curve Loop(2) = {5, 6, 7, -2}; Plane Surface(2) = {2};
Transfinite Curve{1:7} = n + 1; Transfinite Surface{1, 2}; Recombine Surface{1};
side[] = Extrude{0, 0, 1}{Surface{1, 2}; Layers{n}; Recombine;};
Physical Surface("inlet") = {side[5]};
Physical Surface("outlet") = {side[9]};
Physical Surface("walls") = {1, 2, side[{0, 2, 4, 6, 8, 10}]};
Physical Volume("front") = {side[1]};
Physical Volume("back") = {side[7]};
