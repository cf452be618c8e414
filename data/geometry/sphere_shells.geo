// A quarter of the space around a unit-diameter sphere, in shells of hexahedra, with prisms along the
// axis. gmsh -3 sphere_shells.geo -setnumber n 24
DefineConstant[n = 24, around = 6, radius = 25]; // n shells, and n cells from pole to pole
Point(1) = {0, 0, 0};
Point(2) = {-0.5, 0, 0};    Point(3) = {0, 0.5, 0};    Point(4) = {0.5, 0, 0};
Point(5) = {-radius, 0, 0}; Point(6) = {0, radius, 0}; Point(7) = {radius, 0, 0};
Circle(1) = {2, 1, 3}; Circle(2) = {3, 1, 4}; Circle(3) = {5, 1, 6}; Circle(4) = {6, 1, 7};
Line(5) = {2, 5}; Line(6) = {3, 6}; Line(7) = {4, 7};
Curve Loop(1) = {1, 6, -3, -5}; Plane Surface(1) = {1};
Curve Loop(2) = {2, 7, -4, -6}; Plane Surface(2) = {2};
Transfinite Curve{1:4} = n/2 + 1;
Transfinite Curve{5:7} = n + 1 Using Progression (12*radius)^(1/n);
Transfinite Surface{1, 2}; Recombine Surface{1, 2};
Extrude {{1, 0, 0}, {0, 0, 0}, Pi/2} {Surface{1, 2}; Layers{around}; Recombine;}

e = 1e-3; far = radius + e;
ball() = Surface In BoundingBox{-0.6, -0.6, -0.6, 0.6, 0.6, 0.6};
sides() = {Surface In BoundingBox{-far, -e, -e, far, far, e}, Surface In BoundingBox{-far, -e, -e, far, e, far}};
rest() = Abs(CombinedBoundary{Volume{:};}); rest() -= {ball(), sides()};
out() = rest(); out() -= {Surface In BoundingBox{-far, -e, -e, e, far, far}};
in() = rest(); in() -= {out()};
Physical Surface("sphere") = {ball()};
Physical Surface("inlet") = {in()};
Physical Surface("outlet") = {out()};
Physical Surface("sides") = {sides()};
Physical Volume("fluid") = {Volume{:}};
