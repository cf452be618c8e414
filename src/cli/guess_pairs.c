#include "cli/guess_pairs.h"

#include <math.h>

#include "cli/guess.h"

/* Areas from coordinates of six digits. */
static const double SAME_AREA = 1e-4;

/* A boundary that the file pairs with several is left to the file. */
static int opposite_in_file(const fcfv_mesh *mesh, int boundary) {
    int other = -1;
    for (int p = 0; p < fcfv_mesh_periodic_pair_count(mesh); p++) {
        const fcfv_periodic_pair pair = fcfv_mesh_periodic_pair(mesh, p);
        for (int side = 0; side < 2; side++)
            if (pair.boundary[side] == boundary)
                other =
                    other < 0 || other == pair.boundary[!side] ? pair.boundary[!side] : boundary;
    }
    return other;
}

static int common_start(const char *a, const char *b) {
    int length = 0;
    while (a[length] && a[length] == b[length])
        length++;
    return length;
}

/* Of the periodic boundaries of the same size, the one whose name starts most alike. */
static int opposite_by_name(const fcfv_mesh *mesh, int boundary) {
    const fcfv_boundary_info own = fcfv_mesh_boundary(mesh, boundary);
    if (guess_boundary(own.name, own.patch_type) != GUESS_PAIRED)
        return -1;
    int best = -1, longest = -1;
    for (int b = 0, count = fcfv_mesh_describe(mesh).boundaries; b < count; b++) {
        if (b == boundary || fcfv_mesh_outer_faces(mesh, b) != own.faces)
            continue;
        const fcfv_boundary_info set = fcfv_mesh_boundary(mesh, b);
        if (guess_boundary(set.name, set.patch_type) == GUESS_PAIRED &&
            fabs(set.area - own.area) <= SAME_AREA * own.area &&
            common_start(own.name, set.name) > longest) {
            best = b;
            longest = common_start(own.name, set.name);
        }
    }
    return best;
}

Opposite guess_opposite(const fcfv_mesh *mesh, int boundary) {
    int other = opposite_in_file(mesh, boundary);
    if (other >= 0)
        return (Opposite){opposite_in_file(mesh, other) == boundary ? other : boundary, true};
    other = opposite_by_name(mesh, boundary);
    const bool mutual = other >= 0 && opposite_in_file(mesh, other) < 0 &&
                        opposite_by_name(mesh, other) == boundary;
    return (Opposite){mutual ? other : -1, false};
}
