#include "support/walls.h"

#include <stdio.h>
#include <stdlib.h>

#include "base/random.h"

static Draft draft_with_groups(void) {
    static const char *const names[] = {"wall", "start", "end"};
    Draft draft = {0};
    fcfv_error error;
    for (int g = 0, group; g < COUNT(names); g++)
        ASSERT_OK(draft_add_group(&draft, names[g], "", &group, &error));
    return draft;
}

static void add_point(Draft *draft, double x, double y, double z) {
    fcfv_error error;
    ASSERT_OK(draft_add_point(draft, (Vector){x, y, z}, &error));
}

static void add_cell(Draft *draft, fcfv_cell_type type, const int *corner, int corners) {
    fcfv_error error;
    ASSERT_OK(draft_add_cell(draft, type, corner, corners, &error));
}

static void mark(Draft *draft, int group, const int *corner, int corners) {
    fcfv_error error;
    ASSERT_OK(draft_mark_face(draft, group, corner, corners, &error));
}

/* The cell from a face of the wall to the floor, whose points follow those of the wall. */
static void add_column(Draft *draft, const int *top, int corners) {
    int corner[8];
    for (int k = 0; k < corners; k++) {
        corner[k] = top[k];
        corner[corners == 2 ? 3 - k : corners + k] = top[k] + 1;
    }
    add_cell(draft,
             corners == 2   ? FCFV_QUAD
             : corners == 3 ? FCFV_PRISM
                            : FCFV_HEXAHEDRON,
             corner, 2 * corners);
    mark(draft, WALL, top, corners);
}

Draft channel_draft(Station *station, int stations, int layers, bool triangles) {
    Draft draft = draft_with_groups();
    for (int p = 0; p < 2 * stations * (layers + 1); p++) {
        const int layer = p / (2 * stations);
        const double *at = station[p / 2 % stations];
        add_point(&draft, at[0], p % 2 ? -1 : at[1], layers ? (double)layer / layers : 0);
    }
    for (int layer = 0; layer < MAX(layers, 1); layer++)
        for (int s = 0; s + 1 < stations; s++) {
            const int a = 2 * (layer * stations + s), b = a + 2 * stations;
            add_column(&draft, (int[]){a, a + 2, b + 2, b}, layers == 0 ? 2 : triangles ? 3 : 4);
            if (layers > 0 && triangles)
                add_column(&draft, (int[]){a, b + 2, b}, 3);
        }
    return draft;
}

/* A wedge from the axis, with a prism's corners. Its face on the wall may be split in two. */
static void add_wedge(Draft *draft, const int *c, bool triangles) {
    if (!triangles) {
        add_cell(draft, FCFV_PRISM, c, 6);
        mark(draft, WALL, (int[]){c[1], c[2], c[5], c[4]}, 4);
        return;
    }
    const int faces[] = {3, c[0], c[2], c[1], 3,    c[3], c[4], c[5], 4,    c[0], c[1], c[4], c[3],
                         4, c[0], c[3], c[5], c[2], 3,    c[1], c[2], c[5], 3,    c[1], c[5], c[4]};
    add_cell(draft, FCFV_POLYHEDRON, faces, COUNT(faces));
    mark(draft, WALL, (int[]){c[1], c[2], c[5]}, 3);
    mark(draft, WALL, (int[]){c[1], c[5], c[4]}, 3);
}

Draft pipe_draft(Station *station, int stations, int around, bool triangles) {
    Draft draft = draft_with_groups();
    Random random = {7};
    for (int s = 0; s < stations; s++) {
        for (int k = 0; k < around; k++) {
            const bool inner = triangles && s > 0 && s < stations - 1;
            const double angle =
                2 * M_PI * (k + (inner ? random_between(&random, 0, 0.1) : 0)) / around;
            add_point(&draft, station[s][0], station[s][1] * cos(angle),
                      station[s][1] * sin(angle));
        }
        add_point(&draft, station[s][0], 0, 0);
    }
    for (int s = 0; s + 1 < stations; s++)
        for (int k = 0; k < around; k++) {
            const int a = s * (around + 1), b = a + around + 1, next = (k + 1) % around;
            const int corner[] = {a + around, a + k, a + next, b + around, b + k, b + next};
            add_wedge(&draft, corner, triangles);
            if (s == 0)
                mark(&draft, START, corner, 3);
            if (s == stations - 2)
                mark(&draft, END, corner + 3, 3);
        }
    return draft;
}

void draft_displace(Draft *draft, double scale, double shift, int digits) {
    const bool plane = draft->cell_type[0] == FCFV_QUAD;
    const double c = cos(0.7), s = sin(0.7), tilt = plane ? 0 : 0.4;
    for (int p = 0; p < draft->points; p++) {
        double *x = draft->point[p];
        const double across = s * x[0] + c * x[1];
        const Vector turned = {c * x[0] - s * x[1] + shift, cos(tilt) * across - sin(tilt) * x[2],
                               sin(tilt) * across + cos(tilt) * x[2]};
        for (int i = 0; i < 3; i++) {
            char text[40];
            snprintf(text, sizeof text, "%.*g", digits ? digits : 17, scale * turned[i]);
            x[i] = strtod(text, NULL);
        }
    }
}

Walled walled(Mesh *mesh, int wall) {
    Walled found = {.mesh = mesh};
    uint8_t *label = NEW(&found.pool, uint8_t, mesh->faces);
    for (int g = 0; g < mesh->groups; g++)
        for (int i = 0; i < mesh->group[g].faces && (wall < 0 || g == wall); i++)
            label[mesh->group[g].face[i]] = 1;
    fcfv_error error;
    ASSERT_OK(walls_create(mesh, label, 40, &found.pool, &found.walls, &error));
    return found;
}

void walled_free(Walled *found) {
    pool_free(&found->pool);
    fcfv_mesh_free(found->mesh);
}

int curved_faces(const Walled *found) {
    int count = 0;
    for (int face = 0; face < found->mesh->faces; face++)
        count += wall_is_curved(&found->walls, face);
    return count;
}

double true_area(const Walled *found, int group) {
    double area = 0;
    for (int i = 0; i < found->mesh->group[group].faces; i++)
        area += wall_true_area(&found->walls, found->mesh->group[group].face[i]);
    return area;
}

static double normal_error(Surface surface, const void *context, const Vector x,
                           const Vector centroid, const Vector normal) {
    Vector slope;
    for (int i = 0; i < 3; i++) {
        Vector ahead = {x[0], x[1], x[2]}, behind = {x[0], x[1], x[2]};
        ahead[i] += 1e-6;
        behind[i] -= 1e-6;
        slope[i] = surface(context, ahead, centroid) - surface(context, behind, centroid);
    }
    set_scaled(slope, 1 / norm(slope), slope);
    return distance(slope, normal);
}

/* The larger, but not a number if either is not. */
static double worse(double a, double b) {
    return isnan(a) || a > b ? a : b;
}

WallError wall_error(const Walled *found, int group, Surface surface, const void *context) {
    const Mesh *mesh = found->mesh;
    WallError error = {0};
    double area = 0;
    for (int i = 0; i < mesh->group[group].faces; i++) {
        const int face = mesh->group[group].face[i], corners = mesh_face_size(mesh, face);
        const int *corner = mesh_face_corners(mesh, face);
        const double *centroid = mesh->face_centre[face], *n = mesh->face_normal[face];
        for (int k = 0; k < corners; k++) {
            Vector x, normal;
            for (int a = 0; a < 3; a++)
                x[a] = 0.3 * (mesh->point[corner[k]][a] - centroid[a]) +
                       0.5 * (mesh->point[corner[(k + 1) % corners]][a] - centroid[a]);
            const bool curved = wall_is_curved(&found->walls, face);
            const double gap = curved ? wall_gap(&found->walls, face, x, n, normal) : 0;
            add_scaled(x, 1, centroid);
            error.facets = worse(error.facets, fabs(surface(context, x, centroid)));
            add_scaled(x, gap, n);
            error.worst = worse(error.worst, fabs(surface(context, x, centroid)));
            error.mean += surface(context, x, centroid) * mesh->face_area[face] / corners;
            if (curved)
                error.normal =
                    worse(error.normal, normal_error(surface, context, x, centroid, normal));
        }
        area += mesh->face_area[face];
    }
    error.mean /= area;
    return error;
}
