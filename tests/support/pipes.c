#include "support/pipes.h"

#include "support/meshes.h"
#include "support/support.h"

enum { RINGS = 3 };

static fcfv_error error;

/* Ring 0 is the axis. */
static int point_of(const Pipe *pipe, int slice, int ring, int side) {
    const int first = slice * (1 + RINGS * pipe->sides);
    return ring == 0 ? first : first + 1 + (ring - 1) * pipe->sides + side % pipe->sides;
}

static void add_points(const Pipe *pipe, int slice, Draft *draft) {
    const double z = pipe->length * slice / pipe->slices, unit = pipe->unit > 0 ? pipe->unit : 1;
    ASSERT_OK(draft_add_point(draft, (Vector){0, 0, unit * z}, &error));
    for (int k = 0; k < RINGS * pipe->sides; k++) {
        const int depth = RINGS - 1 - k / pipe->sides;
        const double r = unit * ((pipe->radius ? pipe->radius(z) : 0.5) - depth * pipe->layer);
        const double angle = 2 * M_PI * (k % pipe->sides) / pipe->sides;
        ASSERT_OK(
            draft_add_point(draft, (Vector){r * cos(angle), r * sin(angle), unit * z}, &error));
    }
}

/* The cell inside a ring, and its faces on the boundary. */
static void add_cell(const Pipe *pipe, int slice, int ring, int side, Draft *draft) {
    const int n = ring == 1 ? 3 : 4;
    int corner[8];
    for (int k = 0; k < 2 * n; k++)
        corner[k] =
            point_of(pipe, slice + k / n, ring - (k % n >= 2), side + (k % n == 1 || k % n == 2));
    ASSERT_OK(draft_add_cell(draft, n == 3 ? FCFV_PRISM : FCFV_HEXAHEDRON, corner, 2 * n, &error));
    if (slice == 0)
        ASSERT_OK(draft_mark_face(draft, 0, corner, n, &error));
    if (slice == pipe->slices - 1)
        ASSERT_OK(draft_mark_face(draft, 1, corner + n, n, &error));
    if (ring == RINGS)
        ASSERT_OK(draft_mark_face(draft, 2, (int[]){corner[0], corner[1], corner[5], corner[4]}, 4,
                                  &error));
}

Mesh *pipe_mesh(Pipe pipe) {
    static const char *const NAMES[] = {"zmin", "zmax", "wall"};
    Draft draft = {0};
    for (int g = 0, group; g < COUNT(NAMES); g++)
        ASSERT_OK(draft_add_group(&draft, NAMES[g], "", &group, &error));
    for (int slice = 0; slice <= pipe.slices; slice++)
        add_points(&pipe, slice, &draft);
    for (int slice = 0; slice < pipe.slices; slice++)
        for (int k = 0; k < RINGS * pipe.sides; k++)
            add_cell(&pipe, slice, 1 + k / pipe.sides, k % pipe.sides, &draft);
    return built_mesh(&draft);
}

Flow pipe_flow(double viscosity) {
    Flow flow = flow_start(FCFV_HIGH_ORDER, viscosity);
    flow_add(&flow, "zmin", FCFV_INLET_SPEED, constant_data(1, 0, 0));
    flow.conditions[0].developed = true;
    flow_add(&flow, "zmax", FCFV_OUTLET, constant_data(0, 0, 0));
    flow_add(&flow, NULL, FCFV_WALL, constant_data(0, 0, 0));
    return flow;
}
