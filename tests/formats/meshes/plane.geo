// The rectangle 2 x 1 in quadrangles and triangles, periodic from left to right.
Point(1) = {0, 0, 0, 0.6}; Point(2) = {1, 0, 0, 0.6}; Point(3) = {1, 1, 0, 0.6};
Point(4) = {0, 1, 0, 0.6}; Point(5) = {2, 0, 0, 0.6}; Point(6) = {2, 1, 0, 0.6};
Line(1) = {1, 2}; Line(2) = {2, 3}; Line(3) = {3, 4}; Line(4) = {4, 1};
Line(5) = {2, 5}; Line(6) = {5, 6}; Line(7) = {6, 3};
Curve Loop(1) = {1:4}; Plane Surface(1) = {1};
Curve Loop(2) = {5, 6, 7, -2}; Plane Surface(2) = {2};
Transfinite Surface{1, 2}; Recombine Surface{1};
Periodic Curve{6} = {-4} Translate{2, 0, 0};
Physical Curve("left", 1) = {4};
Physical Curve("right", 2) = {6};
Physical Curve("walls", 3) = {1, -3, 5, 7};
Physical Surface("fluid", 1) = {1, 2};
