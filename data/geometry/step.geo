// A backward-facing step of height 1, in a channel that widens from 1 to 2.
DefineConstant[h = 0.5]; // the size of the cells
DefineConstant[edge = h]; // and that at the step's edge

Point(1) = {-2, 1, 0, h};
Point(2) = {0, 1, 0, edge};
Point(3) = {0, 0, 0, h};
Point(4) = {12, 0, 0, h};
Point(5) = {12, 2, 0, h};
Point(6) = {-2, 2, 0, h};
For i In {1:6}
    Line(i) = {i, i % 6 + 1};
EndFor
Curve Loop(1) = {1:6};
Plane Surface(1) = {1};

Physical Curve("inlet") = {6};
Physical Curve("outlet") = {4};
Physical Curve("step") = {2};
Physical Curve("walls") = {1, 3, 5};
Physical Surface("fluid") = {1};
