// The box 2 x 1 x 2 in hexahedra, prisms, pyramids and tetrahedra, with overlapping groups, a
// reversed surface, a group with no name, one tag in three dimensions, and a stray point.
Point(1) = {0, 0, 0, 9}; Point(2) = {1, 0, 0, 9}; Point(3) = {1, 1, 0, 9};
Point(4) = {0, 1, 0, 9}; Point(5) = {2, 0, 0, 9}; Point(6) = {2, 1, 0, 9};
Point(99) = {5, 5, 5};
Line(1) = {1, 2}; Line(2) = {2, 3}; Line(3) = {3, 4}; Line(4) = {4, 1};
Line(5) = {2, 5}; Line(6) = {5, 6}; Line(7) = {6, 3};
Curve Loop(1) = {1:4}; Plane Surface(1) = {1};
Curve Loop(2) = {5, 6, 7, -2}; Plane Surface(2) = {2};
Transfinite Surface{1, 2}; Recombine Surface{1};
low[] = Extrude{0, 0, 1}{Surface{1, 2}; Layers{1}; Recombine;};
high[] = Extrude{0, 0, 1}{Surface{low[0], low[6]};};
Physical Surface("floor", 5) = {1, -2};
Physical Surface("all sides", 9) = CombinedBoundary{Volume{:};};
Physical Surface(3) = {high[0]};
Physical Volume("fluid", 3) = Volume{:};
Physical Volume("corner", 5) = {low[1]};
Physical Curve("edge", 5) = {1};
