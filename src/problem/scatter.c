/* A rule for data that jump: many points of equal weight, spread evenly over each simplex of a fan
 * from the centroid. They are a Kronecker sequence in a cube, whose sorted coordinates divide 1
 * into barycentric ones. */
#include "base/grow.h"
#include "problem/projector.h"

/* They place a jump to 1 part in 4000 of a line, and to a few in 1000 of an area or a volume. */
enum { SCATTERED_POINTS = 2048, FEWEST_IN_A_SIMPLEX = 64 };
/* The golden ratio and the root of 2, whose multiples fall in with no lattice. */
static const double STRIDES[] = {0.6180339887498949, 0.4142135623730951};

typedef struct {
    int dimension;
    Vector corner[4]; /* measured from the centroid of the whole */
} Simplex;

/* Up to a factor that depends on the dimension alone. */
static double simplex_size(const Simplex *simplex) {
    Vector edge[3] = {{0}}, normal;
    for (int k = 0; k < simplex->dimension; k++)
        subtract(simplex->corner[k + 1], simplex->corner[0], edge[k]);
    if (simplex->dimension == 1)
        return norm(edge[0]);
    cross(edge[0], edge[1], normal);
    return simplex->dimension == 2 ? norm(normal) : fabs(dot(normal, edge[2]));
}

/* The sequence goes on from one simplex to the next, so that their errors do not add up. */
static void place_point(const Simplex *simplex, int index, int count, Vector x) {
    double cut[5] = {0};
    for (int k = 1; k <= simplex->dimension; k++) {
        const double share =
            k == 1 ? (index % count + 0.5) / count : fmod((index + 1) * STRIDES[k - 2], 1);
        int place = k;
        for (; cut[place - 1] > share; place--)
            cut[place] = cut[place - 1];
        cut[place] = share;
    }
    cut[simplex->dimension + 1] = 1;
    for (int k = 0; k <= simplex->dimension; k++)
        add_scaled(x, cut[k + 1] - cut[k], simplex->corner[k]);
}

static int simplices_of(const Mesh *mesh, int face) {
    return mesh->dimension == 2 ? 1 : mesh_face_size(mesh, face);
}

/* One of a face's, or its cone to `centre`. */
static Simplex simplex_of(const Mesh *mesh, int face, int index, const Vector centre, bool cone) {
    const int *corner = mesh->face_point + mesh->face_start[face];
    Simplex simplex = {.dimension = mesh->dimension - 1 + cone};
    for (int k = 0; k < 2; k++)
        subtract(mesh->point[corner[(index + k) % mesh_face_size(mesh, face)]], centre,
                 simplex.corner[k]);
    if (mesh->dimension == 3)
        subtract(mesh->face_centre[face], centre, simplex.corner[2]);
    return simplex;
}

static void scatter_over(const Mesh *mesh, int face, const Vector centre, bool cone, int each,
                         Projector *projector) {
    for (int s = 0; s < simplices_of(mesh, face); s++) {
        const Simplex simplex = simplex_of(mesh, face, s, centre, cone);
        const double size = simplex_size(&simplex);
        for (int i = 0; i < each; i++) {
            RulePoint *point = &projector->point[projector->points++];
            Vector x;
            *point = (RulePoint){0};
            place_point(&simplex, projector->points - 1, each, point->x);
            set_scaled(x, 1, centre);
            add_scaled(x, 1, point->x);
            point->weight = size * mesh_sweep(mesh, x);
            set_scaled(point->n, 1, mesh->face_normal[face]);
        }
    }
}

fcfv_status scatter_points(const Mesh *mesh, int face, int cell, Projector *projector,
                           fcfv_error *error) {
    const bool cone = cell >= 0;
    const int *faces = cone ? mesh->cell_face + mesh->cell_start[cell] : &face;
    const int count = cone ? mesh->cell_start[cell + 1] - mesh->cell_start[cell] : 1;
    int simplices = 0;
    for (int k = 0; k < count; k++)
        simplices += simplices_of(mesh, faces[k]);
    const int each = MAX(SCATTERED_POINTS / MAX(simplices, 1), FEWEST_IN_A_SIMPLEX);
    GROW(&projector->pool, projector->point, projector->capacity, simplices * each);
    TRY(pool_check(&projector->pool, error));
    projector->points = 0;
    for (int k = 0; k < count; k++)
        scatter_over(mesh, faces[k], cone ? mesh->cell_centre[cell] : mesh->face_centre[face], cone,
                     each, projector);
    return FCFV_OK;
}
