#include "mesh/walls_element.h"

#include "mesh/middles.h"

/* A node is on its straight edge if rounding to six digits explains its distance, and that is also
 * too small to be a curve that anyone meshed: shares of its coordinates, and of the face's size. */
static const double SIX_DIGITS = 1e-5, SLIGHT = 1e-3, ROUND_OFF = 1e-9;
/* Newton's method has converged when a step in u and v is so small that its square is round-off. */
static const double CONVERGED = 1e-8;
enum { MOST_STEPS = 12 };

/* The weights of the corners, the edges' nodes and the centre node in each term. */
/* clang-format off */
static const double LINE[3][3][9] = {{{0, 0, 1}}, {{-0.5, 0.5}}, {{0.5, 0.5, -1}}};
static const double TRIANGLE[3][3][9] = {
    {{-1./9, -1./9, -1./9, 4./9, 4./9, 4./9}, {-1./3, 0, 1./3, -4./3, 4./3, 0}, {2, 0, 2, 0, 0, -4}},
    {{-1./3, 1./3, 0, 0, 4./3, -4./3}, {4, 0, 0, -4, 4, -4}},
    {{2, 2, 0, -4}}};
static const double QUADRILATERAL[3][3][9] = {
    {{0, 0, 0, 0, 0, 0, 0, 0, 1}, {0, 0, 0, 0, -.5, 0, .5}, {0, 0, 0, 0, .5, 0, .5, 0, -1}},
    {{0, 0, 0, 0, 0, .5, 0, -.5}, {.25, -.25, .25, -.25}, {-.25, .25, .25, -.25, 0, -.5, 0, .5}},
    {{0, 0, 0, 0, 0, .5, 0, .5, -1}, {-.25, -.25, .25, .25, .5, 0, -.5},
     {.25, .25, .25, .25, -.5, -.5, -.5, -.5, 1}}};
/* clang-format on */

/* Returns their number, or 0 if the file has not given them. */
static int gather_nodes(const Mesh *mesh, int face, Vector node[9]) {
    const int corners = mesh_face_size(mesh, face), *corner = mesh_face_corners(mesh, face);
    const int edges = corners == 2 ? 1 : corners;
    if (corners > 4)
        return 0;
    for (int k = 0; k < corners; k++)
        subtract(mesh->point[corner[k]], mesh->face_centre[face], node[k]);
    for (int e = 0; e < edges; e++) {
        const double *middle = mesh_middle(mesh, corner[e], corner[(e + 1) % corners]);
        if (!middle)
            return 0;
        subtract(middle, mesh->face_centre[face], node[corners + e]);
    }
    if (corners < 4)
        return corners + edges;
    const double *centre = mesh_middle(mesh, corner[0], corner[2]);
    centre = centre ? centre : mesh_middle(mesh, corner[1], corner[3]);
    if (centre)
        subtract(centre, mesh->face_centre[face], node[8]);
    for (int k = 0; k < 8 && !centre; k++) /* the serendipity element's own centre */
        add_scaled(node[8], k < 4 ? -0.25 : 0.5, node[k]);
    return 9;
}

static bool is_flat(const Mesh *mesh, int face, Vector node[9], int nodes) {
    const int corners = mesh_face_size(mesh, face);
    const double *normal = mesh->face_normal[face];
    double size = 0, mean = 0, highest = 0;
    for (int k = 0; k < corners; k++) {
        size = fmax(size, norm(node[k]));
        mean += dot(node[k], normal) / corners;
    }
    for (int k = corners; k < nodes; k++) {
        const double straight =
            k == 8 ? mean
                   : (dot(node[k - corners], normal) + dot(node[(k + 1) % corners], normal)) / 2;
        highest = fmax(highest, fabs(dot(node[k], normal) - straight));
    }
    double rounding = 0;
    for (int i = 0; i < 3; i++)
        rounding += SIX_DIGITS * fabs(normal[i]) * (fabs(mesh->face_centre[face][i]) + size);
    return highest <= fmax(fmin(rounding, SLIGHT * size), ROUND_OFF * size);
}

ElementKind element_of_face(const Mesh *mesh, int face, Element *element) {
    Vector node[9] = {{0}};
    const int nodes = mesh->middles > 0 ? gather_nodes(mesh, face, node) : 0;
    if (nodes == 0)
        return ELEMENT_ABSENT;
    const double(*weight)[3][9] = nodes == 3 ? LINE : nodes == 6 ? TRIANGLE : QUADRILATERAL;
    *element = (Element){.dimension = mesh->dimension};
    for (int i = 0; i < 3; i++)
        for (int j = 0; j < 3; j++)
            for (int k = 0; k < nodes; k++)
                add_scaled(element->term[i][j], weight[i][j][k], node[k]);
    if (nodes == 3) /* a curve, drawn out along the third axis */
        element->term[0][1][2] = mesh_drawn_area(mesh, face);
    return is_flat(mesh, face, node, nodes) ? ELEMENT_FLAT : ELEMENT_CURVED;
}

/* Each step meets the line with the tangent plane at (u, v). */
double element_gap(const Element *element, const Vector x, const Vector n, Vector normal) {
    double u = 0, v = 0, gap = 0, change = INFINITY;
    for (int step = 0;; step++) {
        const double pu[3] = {1, u, u * u}, pv[3] = {1, v, v * v};
        const double du[3] = {0, 1, 2 * u}, dv[3] = {0, 1, 2 * v};
        Vector rest, along_u = {0}, along_v = {0}, side;
        set_scaled(rest, -1, x);
        for (int i = 0; i < 3; i++)
            for (int j = 0; j < 3; j++) {
                add_scaled(rest, pu[i] * pv[j], element->term[i][j]);
                add_scaled(along_u, du[i] * pv[j], element->term[i][j]);
                add_scaled(along_v, pu[i] * dv[j], element->term[i][j]);
            }
        cross(along_u, along_v, normal);
        const double volume = dot(normal, n);
        set_scaled(normal, 1 / norm(normal), normal);
        gap = dot(rest, normal) / dot(n, normal);
        if (change < CONVERGED || step == MOST_STEPS)
            return gap;
        cross(n, rest, side);
        const double step_u = -dot(side, along_v) / volume, step_v = dot(side, along_u) / volume;
        u += step_u;
        v += step_v;
        change = fabs(step_u) + fabs(step_v);
    }
}
