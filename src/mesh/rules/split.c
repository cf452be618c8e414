/* A flat polygon loses ears until nothing is left. A polyhedron is the cones from its centroid to
 * the pieces of its faces, and a pyramid those from its tip to the pieces of its base. Any other
 * solid is one piece. */
#include "mesh/rules/split.h"

#include <float.h>
#include <string.h>

#include "mesh/geometry.h"
#include "mesh/rules/symmetric.h"

/* A twist or a height sums four coordinates, each of which has been rounded a few times. */
static const double ROUND_OFF = 8 * DBL_EPSILON;

/* What remains of a face or of a 2D cell. */
typedef struct {
    int corners;
    Vector corner[MAX_FACE_CORNERS];
    Piece piece; /* the next one; its noise, normal and flatness are those of the whole */
} Ring;

/* Gives points from `origin`, and the round-off of their coordinates. One that should be zero has
 * the round-off of the others that it was computed from. */
static void gather(const Mesh *mesh, const int *index, int count, const Vector origin, Vector *x,
                   Vector noise) {
    Vector largest = {0};
    double size = 0;
    for (int k = 0; k < count; k++)
        for (int i = 0; i < 3; i++) {
            const double coordinate = mesh->point[index[k]][i];
            x[k][i] = i < mesh->dimension ? coordinate - origin[i] : 0;
            largest[i] = MAX(largest[i], fabs(coordinate));
            size = MAX(size, fabs(x[k][i] - x[0][i]));
        }
    for (int i = 0; i < 3; i++)
        noise[i] = i < mesh->dimension ? ROUND_OFF * MAX(largest[i], size) : 0;
}

/* The round-off of a dot product with this direction. */
static double noise_along(const Piece *piece, const Vector direction) {
    double noise = 0;
    for (int i = 0; i < 3; i++)
        noise += piece->noise[i] * fabs(direction[i]);
    return noise;
}

static bool is_flat_ring(const Ring *ring) {
    const double noise = noise_along(&ring->piece, ring->piece.normal);
    for (int k = 1; ring->corners > 3 && k < ring->corners; k++)
        if (fabs(height_above(ring->corner[k], ring->corner[0], ring->piece.normal)) > noise)
            return false;
    return true;
}

static void ring_of_face(const Mesh *mesh, int face, const Vector origin, Ring *ring) {
    ring->corners = mesh_face_size(mesh, face);
    gather(mesh, mesh_face_corners(mesh, face), ring->corners, origin, ring->corner,
           ring->piece.noise);
    set_scaled(ring->piece.normal, 1, mesh->face_normal[face]);
    ring->piece.flat = is_flat_ring(ring);
}

bool is_flat_face(const Mesh *mesh, int face) {
    if (mesh_face_size(mesh, face) <= 3)
        return true;
    Ring ring;
    ring_of_face(mesh, face, mesh->face_centre[face], &ring);
    return ring.piece.flat;
}

static const double *corner_at(const Ring *ring, int k) {
    return ring->corner[k % ring->corners];
}

/* 1 if x is to the left of the line from a to b, -1 if to the right, and 0 if on it. */
static int side_of(const Ring *ring, const Vector a, const Vector b, const Vector x) {
    Vector edge, left;
    subtract(b, a, edge);
    cross(ring->piece.normal, edge, left);
    const double height = height_above(x, a, left), noise = noise_along(&ring->piece, left);
    return (height > noise) - (height < -noise);
}

static void remove_corner(Ring *ring, int k) {
    ring->corners--;
    memmove(ring->corner + k, ring->corner + k + 1, (size_t)(ring->corners - k) * sizeof(Vector));
}

/* Hanging nodes, for example, add nothing to the shape. */
static void remove_straight_corners(Ring *ring) {
    for (int k = ring->corners - 1; k >= 0 && ring->corners > 3; k--)
        if (side_of(ring, corner_at(ring, k + ring->corners - 1), corner_at(ring, k + 1),
                    ring->corner[k]) == 0)
            remove_corner(ring, k);
}

/* Whether `size` corners in a row make a convex polygon that holds no other corner. */
static bool is_ear(const Ring *ring, int first, int size) {
    const double *x[4 + 2];
    for (int k = 0; k < COUNT(x); k++)
        x[k] = corner_at(ring, first + k % size);
    for (int k = 0; k < size; k++)
        if (side_of(ring, x[k], x[k + 1], x[k + 2]) < 0)
            return false;
    for (int other = size; other < ring->corners; other++) {
        int k = 0;
        while (k < size && side_of(ring, x[k], x[k + 1], corner_at(ring, first + other)) >= 0)
            k++;
        if (k == size)
            return false;
    }
    return true;
}

static int find_ear(const Ring *ring, int size) {
    for (int first = 0; first < ring->corners; first++)
        if (is_ear(ring, first, size))
            return first;
    return -1;
}

static const Piece *piece_of_ring(Ring *ring, int first, int size) {
    ring->piece.type = polygon_type(size);
    for (int k = 0; k < size; k++)
        set_scaled(ring->piece.corner[k], 1, corner_at(ring, first + k));
    return &ring->piece;
}

static void split_flat(Ring *ring, PieceVisitor visitor) {
    const int two_triangles = 2 * symmetric_rule(FCFV_TRIANGLE, visitor.degree, NULL);
    remove_straight_corners(ring);
    while (ring->corners > 3) {
        int size = 4, first = find_ear(ring, size);
        if (first < 0 ||
            piece_rule(piece_of_ring(ring, first, size), visitor.degree, NULL) > two_triangles) {
            size = 3;
            /* A ring that crosses itself may have no ear, but signed triangles still sum to it. */
            first = find_ear(ring, size);
            first = MAX(first, 0);
        }
        visitor.visit(piece_of_ring(ring, first, size), visitor.degree, visitor.context);
        for (int cut = 2; cut < size; cut++) {
            const int k = (first + 1) % ring->corners;
            remove_corner(ring, k);
            first -= k < first;
        }
        remove_straight_corners(ring);
    }
    if (ring->corners == 3)
        visitor.visit(piece_of_ring(ring, 0, 3), visitor.degree, visitor.context);
}

static void split_fan(Ring *ring, PieceVisitor visitor) {
    Vector hub = {0};
    for (int k = 0; k < ring->corners; k++)
        add_scaled(hub, 1.0 / ring->corners, ring->corner[k]);
    for (int k = 0; k < ring->corners; k++) {
        piece_of_ring(ring, k, 3);
        set_scaled(ring->piece.corner[2], 1, hub);
        visitor.visit(&ring->piece, visitor.degree, visitor.context);
    }
}

static void split_ring(Ring *ring, PieceVisitor visitor) {
    if (ring->piece.flat)
        split_flat(ring, visitor);
    else if (ring->corners == 4)
        visitor.visit(piece_of_ring(ring, 0, 4), visitor.degree, visitor.context);
    else
        split_fan(ring, visitor);
}

void split_face(const Mesh *mesh, int face, PieceVisitor visitor) {
    Ring ring;
    ring_of_face(mesh, face, mesh->face_centre[face], &ring);
    split_ring(&ring, visitor);
}

typedef struct {
    PieceVisitor visitor;
    const double *apex;
    bool outward; /* the face's normal leaves the cell */
} Cones;

static Piece cone_over(const Piece *base, const Cones *cones, int first, int size) {
    Piece cone = {.type = size == 3 ? FCFV_TETRAHEDRON : FCFV_PYRAMID};
    set_scaled(cone.noise, 1, base->noise);
    for (int k = 0; k < size; k++)
        set_scaled(cone.corner[cones->outward ? size - 1 - k : k], 1,
                   base->corner[(first + k) % 4]);
    set_scaled(cone.corner[size], 1, cones->apex);
    return cone;
}

/* Over a flat quadrilateral, two tetrahedra may have fewer points than the pyramid. */
static void visit_cone(const Piece *base, int degree, void *context) {
    const Cones *cones = context;
    Piece cone = cone_over(base, cones, 0, cell_shape(base->type)->corners);
    if (base->type == FCFV_QUAD && base->flat) {
        const Piece half = cone_over(base, cones, 0, 3);
        if (2 * piece_rule(&half, degree, NULL) < piece_rule(&cone, degree, NULL)) {
            cones->visitor.visit(&half, degree, cones->visitor.context);
            cone = cone_over(base, cones, 2, 3);
        }
    }
    cones->visitor.visit(&cone, degree, cones->visitor.context);
}

/* The cones to those faces of the cell that have enough corners. */
static void split_cones(const Mesh *mesh, int cell, const Vector apex, int least_corners,
                        PieceVisitor visitor) {
    for (int k = mesh->cell_start[cell]; k < mesh->cell_start[cell + 1]; k++) {
        const int face = mesh->cell_face[k];
        if (mesh_face_size(mesh, face) < least_corners)
            continue;
        Cones cones = {visitor, apex, mesh_face_sign(mesh, face, cell) > 0};
        Ring ring;
        ring_of_face(mesh, face, mesh->cell_centre[cell], &ring);
        split_ring(&ring, (PieceVisitor){visitor.degree, visit_cone, &cones});
    }
}

void split_cell(const Mesh *mesh, int cell, PieceVisitor visitor) {
    if (mesh->cell_type[cell] == FCFV_POLYHEDRON) {
        split_cones(mesh, cell, (Vector){0}, 3, visitor);
        return;
    }
    Sides sides;
    int corner[MAX_CELL_CORNERS], corners;
    sides_of_mesh(mesh, cell, &sides);
    Piece piece = {.type = sides_recognise(&sides, mesh->dimension, corner, &corners),
                   .normal = {0, 0, 1},
                   .flat = true};
    if (mesh->dimension == 3) {
        gather(mesh, corner, corners, mesh->cell_centre[cell], piece.corner, piece.noise);
        if (piece.type == FCFV_PYRAMID)
            split_cones(mesh, cell, piece.corner[4], 4, visitor);
        else
            visitor.visit(&piece, visitor.degree, visitor.context);
        return;
    }
    Ring ring;
    ring.corners = corners;
    ring.piece = piece;
    gather(mesh, corner, corners, mesh->cell_centre[cell], ring.corner, ring.piece.noise);
    split_flat(&ring, visitor);
}
