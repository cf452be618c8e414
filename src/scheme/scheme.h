/* A scheme is a descriptor: its unknowns, one cell's equations and values, the load on a face, and
 * how it likes to start. docs/method.md has the formulas, in the same names. What a scheme gives is
 * dimensionless and along the stored axes, and 2D vectors have a zero third component,
 * unless that is the swirl of a revolved mesh. */
#ifndef SCHEME_SCHEME_H
#define SCHEME_SCHEME_H

#include "mesh/basis.h"
#include "scheme/unknowns.h"
#include "sparse/matrix.h"

/* The least distance of a face from the centroid, as a share of the mean one, that a stabilisation
 * divides by. A cell that is not star-shaped may have less, or a negative one. */
#define LEAST_DELTA 0.05

typedef struct Scheme Scheme;

/* A force of mass (s - sigma u) for each unit of volume, which is implicit in u. It stands for the
 * time derivative. `s` has a vector for each velocity that the scheme stores. */
typedef struct {
    double mass, sigma;
    const Vector *s;       /* NULL if there is no such force */
    const double *scalars; /* likewise: s for the scalars, in the order of stored_scalar */
} Source;

/* At degree 3 in 3D, these fill a node of the matrix. */
enum { MOST_COUPLED = 3 };

/* A scheme, applied to a problem on a mesh. */
typedef struct {
    const Scheme *scheme;
    const Mesh *mesh;
    const FlowData *data;
    int degree; /* 0 for a scheme that has none; at most that of the data */
    Scales scales;
    Model model;
    Source source;
    void *prepared; /* the scheme's own */

    int scalars, scalar[MOST_COUPLED]; /* those of the data that are among the unknowns */
    Padded *carrier;                   /* the flow that carries them, if that is not; else NULL */
} Discretisation;

/* Where the unknowns of a cell and of its faces are; NULL for one that has none. */
typedef struct {
    int cell, faces;
    const double *face[MAX_CELL_FACES], *own;
    const double *condensed; /* field by field, and in each, component by component */
    double room[MOST_IMAGES][MAX_NODE_SIZE]; /* for the faces that are periodic images */
} CellUnknowns;

/* For each unknown of the velocity on a boundary face. */
typedef struct {
    double flow[MAX_NODE_SIZE]; /* what a unit of it carries out */
    double push[MAX_NODE_SIZE]; /* what a unit of pressure in the cell adds to its equation */
} Passage;

/* A cell's share of the equations. Its nodes are its faces and then, if it has unknowns, the cell
 * itself. Slots that hold no unknown need not be set. */
typedef struct {
    double *residual; /* [node][slot] */
    double *jacobian; /* [row's node][column's node][column's slot][row's slot], or NULL */

    /* A scheme that condenses gives the residual of those unknowns if there is no Jacobian. If
     * there is, both it and `residual` are those that are left after they have been eliminated, and
     * it gives a matrix X with a row for each: their step is its last column, less its other
     * columns times the steps of the unknowns of the cell's faces. */
    double *condensed, *recovery;
    /* Optional, with the Jacobian: what condenses a later residual. For each condensed equation in
     * turn, it is what a unit residual there adds to X's last column, and then to the residuals of
     * the unknowns of the faces. */
    float *inverse;
    double *scratch;
} CellEquations;

/* The flow at a point, or its mean over a cell. */
typedef struct {
    Vector u;
    double p;
    Tensor G;           /* the velocity gradient */
    double J;           /* the net flow out of the cell */
    double error_share; /* the cell's; the system adds it */
} FlowValues;

typedef struct {
    FlowValues mean;
    double face_pressure[MAX_CELL_FACES];
} CellValues;

/* What the fluid of one cell does to a face, for each unit of area. */
typedef struct {
    double pressure;
    Vector viscous;  /* the part of the force that is not pressure */
    Vector momentum; /* what the discrete flow loses, stabilisation included */

    /* What a scheme that resolves the flow within a face adds to the results of those. */
    Vector moment;       /* about the face's centroid */
    Vector wall_shear;   /* on the true wall, beyond the shear on the face */
    Vector gap_force;    /* what the fluid between the face and the true wall adds */
    Vector gap_pressure; /* the part of that which is pressure */
    double warp_flow;    /* beyond that of the mean velocity along the mean normal */
} FaceLoad;

typedef struct {
    FlowValues mean;            /* u and G */
    double viscous, numerical;  /* the dissipation, and the power of the stabilisation */
    double tau[MAX_CELL_FACES]; /* by which a jump of the velocity across each face would count */
} CellPower;

typedef struct {
    double value;
    Vector gradient;
} ScalarValue;

/* Integrals of a scalar c over a face, or over its true wall. m is the outward speed. */
typedef struct {
    double area, integral;  /* of 1 and of c */
    double square;          /* of (c - level)^2 */
    double flow;            /* of m; exactly zero through a wall */
    double first, second;   /* of m (c - level) and of m (c - level)^2 */
    double flux, diffusive; /* outward: the total that the scheme conserves, and its part */
} ScalarLoad;

/* Integrals over a cell, with the gaps between it and curved walls. */
typedef struct {
    double source, growth; /* the second is of dc/dt, and zero in a steady state */
} ScalarGain;

struct Scheme {
    const char *settings[8]; /* those that tune it, and that not every scheme has */
    int most_degree[4];      /* by dimension; 0 if it has no degree */
    /* About the relative error of a force, over the roughness, where there are no error bars. */
    double error_of_roughness;
    bool has_picard;    /* it heeds Model.picard */
    bool starts_gently; /* from rest, it needs a linear start and Picard's iteration */
    /* Optional, for a scheme that can be unstable: what to tell a user whose solve fails. */
    const char *stabilise_by;

    bool conserves_mass; /* each of its cells does, so its flow can carry scalars */
    bool has_materials;  /* a viscosity that depends on the shear rate, and porous zones */
    bool has_buoyancy;   /* it solves scalars together with the flow */
    bool revolves;       /* it solves on a revolved mesh */

    int time_order; /* of the time steps that suit it */
    /* The velocities that it stores from step to step are those of each cell's faces, and not the
     * cell's own modes. */
    bool stores_faces;

    Unknowns (*unknowns)(const Mesh *mesh, int degree);
    /* Optional: sets `prepared` to what is worth computing once. */
    fcfv_status (*prepare)(Discretisation *on, Pool *pool, fcfv_error *error);
    /* Optional: computes that, if `prepare` only allocates it, once the solve is known to fit. */
    void (*fill)(const Discretisation *on);
    /* Optional: the size of CellEquations.scratch for a cell with that many faces. */
    size_t (*scratch)(const Discretisation *on, int faces, bool jacobian);

    /* These are called from many threads at once. A side counts the faces of the cell. */
    void (*equations)(const Discretisation *on, const CellUnknowns *x, CellEquations *equations);
    void (*values)(const Discretisation *on, const CellUnknowns *x, CellValues *values);
    void (*load)(const Discretisation *on, const CellUnknowns *x, int side, FaceLoad *load);
    void (*store)(const Discretisation *on, const CellUnknowns *x, Vector *velocity);
    void (*passage)(const Discretisation *on, int face, Passage *passage);
    /* Optional: the flow at points, which are measured from the cell's centroid once they are moved
     * by `shift`, in the mesh's lengths. Without it, results are interpolated between cells. */
    void (*evaluate)(const Discretisation *on, const CellUnknowns *x, const RulePoint *point,
                     int points, const Vector shift, FlowValues *values);
    /* Goes with `evaluate`. It gives u and p alone, at a fraction of the cost. */
    void (*sample)(const Discretisation *on, const CellUnknowns *x, const RulePoint *point,
                   int points, const Vector shift, FlowValues *values);
    void (*power)(const Discretisation *on, const CellUnknowns *x, CellPower *power);
    /* With has_materials: the mean force of the fluid on a porous cell, for each unit of volume. */
    void (*porous_drag)(const Discretisation *on, const CellUnknowns *x, Vector drag);

    /* About the viscous flux over nu times the differences of velocity that it is made from, on a
     * face at the distance `reach` from the centroid of a cell of that thickness. */
    double (*stiffness)(int degree, double thickness, double reach);
    /* Optional: whether the Jacobian joins no component of the velocity to another. */
    bool (*separates_components)(const Discretisation *on);
};

/* Where a cell's velocities start among those that are stored. */
static inline int64_t first_stored(const Discretisation *on, int cell) {
    if (on->scheme->stores_faces)
        return on->mesh->cell_start[cell];
    return (int64_t)cell * (on->degree > 0 ? count_modes(on->mesh->dimension, on->degree + 1) : 1);
}

/* The same for a scalar's modes, which are stored apart from the velocities. */
static inline int64_t stored_scalar(const Discretisation *on, int scalar, int cell) {
    return ((int64_t)scalar * on->mesh->cells + cell) *
           count_modes(on->mesh->dimension, scalar_degree(on->degree) + 1);
}

/* The scheme's, and then the scalars. */
static inline Unknowns unknowns_of(const Discretisation *on) {
    Unknowns unknowns = on->scheme->unknowns(on->mesh, on->degree);
    Unknown *field = &unknowns.field[QUANTITY_SCALAR];
    if (on->scalars > 0) {
        *field = scalar_field(on->mesh, on->degree, on->scalars);
        field->slot = unknowns.slots;
        unknowns.slots += unknown_size(field);
    }
    return unknowns;
}

/* Whether the flow is solved together with scalars that push it. */
static inline bool has_buoyancy(const Discretisation *on) {
    return on->scalars > 0 && on->scheme->has_buoyancy;
}

static inline bool has_nonlinear_materials(const Discretisation *on) {
    return on->scheme->has_materials && materials_are_nonlinear(&on->data->materials);
}

static inline bool is_linear(const Discretisation *on) {
    return on->model.inertia == 0 && !has_nonlinear_materials(on) && !has_buoyancy(on);
}

/* The kinematic viscosity where the velocity gradient is G, both in the user's units. */
static inline double local_viscosity(const Discretisation *on, const Vector G[3]) {
    const ViscosityLaw *law = on->data->materials.law;
    const double time = on->scales.length / on->scales.velocity;
    return on->scales.viscosity * (law ? law_at(law, shear_squared(G) * time * time).value : 1);
}

/* table.c: by fcfv_scheme, and ended by NULL. */
const char *const *scheme_names(void);
/* NULL for a number that is no scheme. */
const Scheme *scheme_of(fcfv_scheme scheme);
/* Whether it is no scheme itself, but starts with scheme_of at degree 2 and raises that. If that
 * does not fit in memory, the fallback takes its place. */
bool scheme_adapts(fcfv_scheme scheme);
fcfv_scheme scheme_fallback(void);
/* One that has all that scalars can need. */
fcfv_scheme scheme_for_scalars(void);
fcfv_scheme scheme_number(const Scheme *scheme);
bool scheme_uses(fcfv_scheme scheme, const char *setting);

#endif
