// The DFG channel in structured blocks. gmsh -2 dfg_blocks.geo -setnumber n 24
// With `gmsh -3 ... -setnumber layers 12`, half the span of the 3D benchmark, up to its symmetry plane.
DefineConstant[n = 24, layers = 0]; // n cells along each quarter of the cylinder
H = 0.41; R = 0.05; cy = 0.2;
cx = layers ? 0.5 : 0.2;
length = layers ? 2.5 : 2.2;

// A ring of four blocks reaches from the cylinder to the walls.
Point(1) = {cx, cy, 0};
x() = {cx - 0.2, cx + 0.2, cx + 0.2, cx - 0.2}; y() = {0, 0, H, H};
For i In {0:3}
  Point(10 + i) = {cx + R*Cos((2*i - 3)*Pi/4), cy + R*Sin((2*i - 3)*Pi/4), 0};
  Point(20 + i) = {x(i), y(i), 0};
  Line(30 + i) = {10 + i, 20 + i};
EndFor
For i In {0:3}
  j = (i + 1) % 4;
  Circle(10 + i) = {10 + i, 1, 10 + j};
  Line(20 + i) = {20 + i, 20 + j};
  Curve Loop(1 + i) = {30 + i, 20 + i, -(30 + j), -(10 + i)};
  Plane Surface(1 + i) = {1 + i};
EndFor
Transfinite Curve{10:13, 20:23} = n + 1;
Transfinite Curve{30:33} = n + 1 Using Progression 14^(1/n);

// The wake, and in 3D the approach.
Point(40) = {length, 0, 0}; Point(41) = {length, H, 0};
Line(40) = {21, 40}; Line(41) = {40, 41}; Line(42) = {22, 41};
Curve Loop(5) = {40, 41, -42, -21}; Plane Surface(5) = {5};
Transfinite Curve{41} = n + 1;
Transfinite Curve{40, 42} = n + 1 Using Progression 12^(1/n);
If (layers)
  Point(50) = {0, 0, 0}; Point(51) = {0, H, 0};
  Line(50) = {50, 20}; Line(51) = {51, 50}; Line(52) = {51, 23};
  Curve Loop(6) = {50, -23, -52, 51}; Plane Surface(6) = {6};
  Transfinite Curve{51} = n + 1;
  Transfinite Curve{50, 52} = Round(n/2) + 1;
EndIf
Transfinite Surface{:}; Recombine Surface{:};

If (layers)
  For k In {1:layers} // thinner towards the wall at z = 0
    ones(k - 1) = 1; heights(k - 1) = (3^(k/layers) - 1)/2;
  EndFor
  Extrude {0, 0, H/2} {Surface{:}; Layers{ones(), heights()}; Recombine;}
  e = 1e-4;
  cylinder() = Surface In BoundingBox{cx - 2*R, cy - 2*R, -e, cx + 2*R, cy + 2*R, H};
  in() = Surface In BoundingBox{-e, -e, -e, e, H + e, H};
  out() = Surface In BoundingBox{length - e, -e, -e, length + e, H + e, H};
  middle() = Surface In BoundingBox{-e, -e, H/2 - e, length + e, H + e, H};
  walls() = Abs(CombinedBoundary{Volume{:};}); walls() -= {cylinder(), in(), out(), middle()};
  Physical Surface("cylinder") = {cylinder()};
  Physical Surface("inlet") = {in()};
  Physical Surface("outlet") = {out()};
  Physical Surface("middle") = {middle()};
  Physical Surface("walls") = {walls()};
  Physical Volume("fluid") = {Volume{:}};
Else
  Physical Curve("cylinder") = {10:13};
  Physical Curve("inlet") = {23};
  Physical Curve("outlet") = {41};
  Physical Curve("walls") = {20, 22, 40, 42};
  Physical Surface("fluid") = {1:5};
EndIf
