/* libfcfv: steady and unsteady laminar incompressible flow on unstructured 2D and 3D meshes.
 *
 * Make a mesh, describe a problem, set a solver up with it, solve, and ask for results.
 *
 * - A call that can fail returns a status and, unless `error` is NULL, explains it there.
 * - The library never prints or exits. Different objects may be used from
 *   different threads at once; one mesh may serve several solvers.
 * - Arrays and strings that you pass stay yours, and are not needed after the call. Pointers that
 *   you get back belong to the object that they came from. Every `_free` accepts NULL.
 * - Callbacks run on the thread that called the library. Some are kept, as their comments say.
 * - Points and vectors have three components, along the mesh's own axes, in 2D too.
 * - Pressures, tractions and forces include the density. In plane 2D flow, areas, flow rates and
 *   forces are per unit depth.
 * - Structures never change, so a program keeps working with later versions of libfcfv.so.0. New
 *   features come as new calls. Fill a structure by name, from zero or from the defaults.
 */
#ifndef FCFV_H
#define FCFV_H

#include <stdbool.h>
#include <stdint.h>

#ifdef __cplusplus
extern "C" {
#endif

#define FCFV_VERSION "0.2.0"

/* ---- Status and progress -------------------------------------------------------------------- */

typedef enum {
    FCFV_OK,
    FCFV_NOT_CONVERGED,
    FCFV_BAD_INPUT,
    FCFV_NO_MEMORY,
    FCFV_WRITE_FAILED,
    FCFV_SINGULAR,
    FCFV_CANCELLED
} fcfv_status;

typedef struct {
    char message[1024];
} fcfv_error;

typedef enum {
    FCFV_EVENT_NOTE,    /* a choice that was made for you */
    FCFV_EVENT_WARNING, /* a reason to doubt the result */
    FCFV_EVENT_STEP,    /* a Newton step has ended */
    FCFV_EVENT_WORKING  /* a long stage is still running; this is a chance to cancel */
} fcfv_event_kind;

typedef struct {
    fcfv_event_kind kind;
    const char *text; /* one line, ready to print */
    int iteration;    /* with `residual`, for FCFV_EVENT_STEP */
    double residual;
} fcfv_event;

/* Called on the thread that called the library. Return false to cancel. */
typedef bool (*fcfv_progress)(void *context, const fcfv_event *event);

const char *fcfv_version(void);

/* Sets the number of threads for later calls from this thread. This is OpenMP's own setting, so it
 * changes your parallel regions too; fcfv_solver_set_threads does not. */
void fcfv_set_threads(int threads);

/* ---- Meshes --------------------------------------------------------------------------------- */

typedef struct fcfv_mesh fcfv_mesh;

/* Corners are in Gmsh's order; a mirrored cell is accepted. */
typedef enum {
    FCFV_TRIANGLE,
    FCFV_QUAD,
    FCFV_TETRAHEDRON,
    FCFV_HEXAHEDRON,
    FCFV_PRISM,
    FCFV_PYRAMID,
    FCFV_POLYGON,
    FCFV_POLYHEDRON /* from files only */
} fcfv_cell_type;

typedef enum {
    FCFV_BOX,    /* boundaries xmin, xmax, ymin, ymax, zmin, zmax */
    FCFV_ANNULUS /* boundaries inner, outer, and in 3D zmin, zmax */
} fcfv_shape;

typedef struct {
    fcfv_shape shape;
    fcfv_cell_type cells;
    int size[3];               /* along x, y, z; or radial, tangential, z */
    double lower[3], upper[3]; /* corners of the box; an annulus uses their z alone */
    double radii[2];
    double first_layer[3]; /* thickness of the end layers in each direction; 0 is uniform */
    double distort;        /* inner nodes move by up to this fraction of their shortest edge */
    uint64_t seed;
} fcfv_grid;

/* Indices count from zero. Cell c has the corners cell_points[cell_start[c] .. cell_start[c + 1]),
 * and likewise boundary face f, which belongs to the boundary names[face_boundary[f]]. */
typedef struct {
    int points, cells, faces, boundaries;
    const double *coordinates; /* x, y, z of each point */
    const fcfv_cell_type *cell_type;
    const int *cell_start, *cell_points;
    const int *face_start, *face_points, *face_boundary;
    const char *const *names;
} fcfv_mesh_arrays;

typedef struct {
    int dimension;
    int axes[3]; /* in 2D, the two axes of the mesh's plane and then its normal; else 0, 1, 2 */
    int points, cells, faces, boundary_faces, boundaries;
    int cells_of_type[FCFV_POLYHEDRON + 1];
    double volume, lower[3], upper[3];
    int notes; /* what was odd about the file, and what was done about it */
    const char *const *note;
} fcfv_mesh_info;

/* The patch type of a boundary that is a union of other boundaries, as OpenFOAM's inGroups are.
 * Their own conditions override its condition, and so does that of a smaller such union. */
#define FCFV_PATCH_GROUP "patch group"

/* A boundary is a named set of faces. Sets may overlap, and each outer face is in at least one. */
typedef struct {
    const char *name;
    const char *patch_type; /* the file's own word for it, such as "wall" or "cyclic"; or "" */
    int faces;
    double area, lower[3], upper[3];
    bool interior; /* has faces inside the domain, which take no condition: see fcfv_mesh_cut */
    bool unnamed;  /* the faces that the file puts in no set */
} fcfv_boundary_info;

/* A named set of cells. Zones may overlap, and need not cover the mesh. */
typedef struct {
    const char *name;
    const char *type; /* the file's own word for it, such as "fluid" or "solid"; or "" */
    int cells;
    double volume;
} fcfv_zone_info;

/* Two boundaries that the file declares periodic. Both indices are equal if one boundary holds both
 * sides. Two boundaries form several pairs if their parts have different transforms. */
typedef struct {
    int boundary[2];
    bool has_transform; /* a point x of the first is at rotation x + translation on the second */
    double rotation[3][3], translation[3];
} fcfv_periodic_pair;

typedef struct {
    double worst, at[3];
} fcfv_extreme;

typedef struct {
    fcfv_extreme smallest_volume, aspect_ratio, non_orthogonality /* degrees */, warp;
    int not_star_shaped; /* cells with a face whose outward normal points towards the centroid */
    double not_star_shaped_at[3];
    int pieces; /* connected parts */
} fcfv_mesh_quality;

#define FCFV_FEATURE_ANGLE 40 /* degrees; the default */

/* The "true wall" is the smooth surface that a boundary's flat faces approximate. */
typedef struct {
    int fitted, from_file; /* curved faces: fitted to corners, or given by mid-edge nodes */
    double largest_gap;    /* between a face and the surface */
    double area;           /* of the surface; or of a flat boundary with a curved outline */
} fcfv_true_wall;

typedef struct {
    fcfv_cell_type type;
    double volume, centre[3];
} fcfv_cell;

typedef struct {
    double area, centre[3], normal[3]; /* the normal points out of the fluid */
    int corners;
    const int *corner; /* for fcfv_mesh_point */
} fcfv_face;

/* Reads a Gmsh, SU2, Fluent, CGNS or UNV file or an OpenFOAM folder, recognised by content, and
 * multiplies lengths by `scale`. For CGNS it starts a child process, which loads the CGNS library
 * and has ended when the call returns. */
fcfv_status fcfv_mesh_read(const char *path, double scale, fcfv_mesh **mesh, fcfv_error *error);
fcfv_status fcfv_mesh_generate(const fcfv_grid *grid, fcfv_mesh **mesh, fcfv_error *error);
fcfv_status fcfv_mesh_from_arrays(const fcfv_mesh_arrays *arrays, fcfv_mesh **mesh,
                                  fcfv_error *error);
/* Makes a new mesh in which the interior faces of the named sets are baffles: each becomes two
 * boundary faces, back to back. Cells and sets keep their numbers; points and faces do not. */
fcfv_status fcfv_mesh_cut(const fcfv_mesh *mesh, const char *const *names, int count,
                          fcfv_mesh **cut, fcfv_error *error);
/* Makes a new mesh for axisymmetric flow, which needs FCFV_HIGH_ORDER or FCFV_AUTO_SCHEME. The 2D
 * mesh is revolved about an axis of its plane (0, 1 or 2 for x, y or z), which it must not cross.
 * Areas, volumes, flow rates, forces and moments are then those of the whole revolution. The
 * component of a vector normal to the plane is its swirl, right-handed about the axis. An OpenFOAM
 * wedge becomes its 2D section, without the wedge patches, and with a boundary "axis" if it reaches
 * the axis. Cells keep their numbers. */
fcfv_status fcfv_mesh_revolve(const fcfv_mesh *mesh, int axis, fcfv_mesh **revolved,
                              fcfv_error *error);
/* Returns the axis of a revolved mesh, or -1 for any other mesh. */
int fcfv_mesh_axis(const fcfv_mesh *mesh);
void fcfv_mesh_free(fcfv_mesh *mesh);

fcfv_mesh_info fcfv_mesh_describe(const fcfv_mesh *mesh);
fcfv_mesh_quality fcfv_mesh_measure(const fcfv_mesh *mesh);
/* Describes the surface that the high-order scheme would follow if each boundary were a wall.
 * `walls` needs one entry for each boundary. Faces whose normals differ by `feature_angle` degrees
 * or more, from 0 to 90, meet in a sharp edge. */
fcfv_status fcfv_mesh_true_walls(const fcfv_mesh *mesh, double feature_angle, fcfv_true_wall *walls,
                                 fcfv_error *error);
fcfv_boundary_info fcfv_mesh_boundary(const fcfv_mesh *mesh, int boundary);
/* Counts the faces of a set that lie on the outside of the domain. They are numbered first. If
 * there are any, the set's condition and loads apply to them alone. */
int fcfv_mesh_outer_faces(const fcfv_mesh *mesh, int boundary);
/* Returns the boundary of that name, else the only one that differs in letter case, else -1. */
int fcfv_mesh_find_boundary(const fcfv_mesh *mesh, const char *name);
int fcfv_mesh_zone_count(const fcfv_mesh *mesh);
fcfv_zone_info fcfv_mesh_zone(const fcfv_mesh *mesh, int zone);
/* One of the zone's cells, as fcfv_mesh_cell numbers them, or -1 past the last. */
int fcfv_mesh_zone_cell(const fcfv_mesh *mesh, int zone, int index);
int fcfv_mesh_periodic_pair_count(const fcfv_mesh *mesh);
/* Past the last pair, both boundaries are -1. */
fcfv_periodic_pair fcfv_mesh_periodic_pair(const fcfv_mesh *mesh, int pair);
/* Cells are numbered as in the file or the arrays. */
fcfv_cell fcfv_mesh_cell(const fcfv_mesh *mesh, int cell);
/* Gives the corners of one of a cell's faces and returns their number, or 0 past the last face. */
int fcfv_mesh_cell_face(const fcfv_mesh *mesh, int cell, int face, const int **corners);
fcfv_face fcfv_mesh_face(const fcfv_mesh *mesh, int boundary, int face);
/* Returns the cell that the boundary face belongs to, or -1 if there is no such face. */
int fcfv_mesh_face_cell(const fcfv_mesh *mesh, int boundary, int face);
void fcfv_mesh_point(const fcfv_mesh *mesh, int point, double x[3]);
/* Returns the cell that holds x, or -1. Points on the boundary or its true wall count as inside. */
int fcfv_mesh_locate(const fcfv_mesh *mesh, const double x[3]);

/* ---- Problems ------------------------------------------------------------------------------- */

/* A vector field, or a scalar field in the first component. `function` is used if it is set, and
 * `constant` otherwise. A function is called only during the call that received it. */
typedef struct {
    double constant[3];
    void (*function)(void *context, const double x[3], double value[3]);
    void *context;
} fcfv_data;

typedef enum {
    FCFV_WALL,
    FCFV_VELOCITY,        /* data: the velocity */
    FCFV_INLET_SPEED,     /* data: the normal speed into the domain; its mean, if developed */
    FCFV_INLET_FLOW_RATE, /* data: the volume flow into the domain */
    FCFV_PRESSURE,        /* data: the pressure */
    FCFV_OUTLET,          /* data: the pressure; also stabilises backflow */
    FCFV_TRACTION,        /* data: the stress vector on the fluid */
    FCFV_PSEUDO_TRACTION, /* data: mu du/dn - p n */
    FCFV_SYMMETRY,
    FCFV_AXIS, /* faces on the axis of a revolved mesh */
    /* What leaves a periodic side enters its partner. If the next condition is of the kind
     * FCFV_PERIODIC_PARTNER, it names the partner; otherwise the mesh's periodic pairs do. A
     * boundary with no partner must itself hold opposite sides of the bounding box. */
    FCFV_PERIODIC,           /* data: the pressure here minus that on the partner */
    FCFV_PERIODIC_FLOW_RATE, /* data: the volume flow in through this side */
    FCFV_PERIODIC_PARTNER
} fcfv_condition_kind;

typedef struct {
    const char *boundary; /* NULL takes every face that no other condition takes */
    fcfv_condition_kind kind;
    fcfv_data data;
    bool developed;     /* inlets: the profile of a long duct instead of a uniform one */
    const char *origin; /* optional prefix of messages about this condition, such as "a.ini:12" */
} fcfv_condition;

typedef enum { FCFV_NAVIER_STOKES, FCFV_STOKES } fcfv_equations;
typedef enum {
    FCFV_HYBRID,
    FCFV_ORIGINAL,
    FCFV_SECOND_ORDER,
    FCFV_HIGH_ORDER,
    FCFV_AUTO_SCHEME
} fcfv_scheme;
typedef enum { FCFV_HLL, FCFV_LAX_FRIEDRICHS } fcfv_riemann;
typedef enum { FCFV_AUTO, FCFV_DIRECT, FCFV_ITERATIVE } fcfv_linear;
typedef enum { FCFV_MIXED, FCFV_DOUBLE } fcfv_precision;
typedef enum { FCFV_EXACT, FCFV_FROZEN } fcfv_jacobian;

typedef struct {
    double kinematic_viscosity, density;
    fcfv_data body_force; /* per unit mass */
    const fcfv_condition *conditions;
    int condition_count;

    fcfv_equations equations;
    fcfv_scheme scheme;
    fcfv_riemann riemann;
    double beta, tau_p, xi;
    double length, velocity; /* scales of the stabilisation and the residual; 0 is automatic */

    double tolerance;
    int max_iterations;
    fcfv_linear linear;
    fcfv_precision precision;
    fcfv_jacobian jacobian;

    fcfv_progress progress; /* optional; kept, with its context, until the next set-up */
    void *progress_context;
} fcfv_problem;

/* Fills in everything but the viscosity and the conditions. The default scheme is FCFV_HYBRID. */
fcfv_problem fcfv_problem_defaults(void);

/* The names of the schemes in case files, in the order of fcfv_scheme, and then NULL. */
const char *const *fcfv_scheme_names(void);
/* Whether a setting that only some schemes have, such as "beta", has an effect on this one. */
bool fcfv_scheme_uses(fcfv_scheme scheme, const char *setting);

/* ---- Solving -------------------------------------------------------------------------------- */

typedef struct fcfv_solver fcfv_solver;

/* Sizes and scales are known after set-up; counts and times cover the work since then. */
typedef struct {
    bool converged;
    const char *reason;
    double length, velocity, reynolds; /* the scales in use, and their Reynolds number */
    double reynolds_reached;           /* the highest that continuation solved */
    int64_t unknowns, nonzeros;
    int threads;
    double memory_needed; /* bytes: the estimated peak, with the mesh */

    int iterations;
    const double *residuals; /* iterations + 1 of them */

    fcfv_linear linear; /* the one in use */
    int factorizations, linear_iterations;
    int64_t factor_entries;
    double factor_flops;
    double analyse_seconds, assemble_seconds, factor_seconds, solve_seconds;

    double max_cell_flux, net_flux;
} fcfv_summary;

/* The mesh must outlive the solver. */
fcfv_status fcfv_solver_create(const fcfv_mesh *mesh, fcfv_solver **solver, fcfv_error *error);
void fcfv_solver_free(fcfv_solver *solver);
/* Sets the number of threads for every later call on this solver alone. Each call restores OpenMP's
 * own setting when it returns. The default, 0, uses that setting. */
void fcfv_solver_set_threads(fcfv_solver *solver, int threads);

/* Changes a setting, from the next set-up on; NAN restores its default. These belong to
 * FCFV_HIGH_ORDER:
 *
 *     "degree"         1 to 4 in 2D, and 1 to 3 in 3D; the default is 2
 *     "curved"         1, the default, follows the true wall; 0 keeps the mesh's flat faces
 *     "feature_angle"  in degrees, 40 by default; a wall that bends more has a sharp edge
 *
 * FCFV_AUTO_SCHEME is FCFV_HIGH_ORDER, with the degree raised until the error bars are small
 * enough, or FCFV_SECOND_ORDER on a mesh that is too large for that. Instead of "degree" it has:
 *
 *     "accuracy"       the largest relative error bar to accept on each wall's force, on pressure
 *                      drops and flow rates, and on the scalars' results; 0.01 by default
 *
 * An unsteady problem has no error bars, so there FCFV_AUTO_SCHEME means FCFV_HIGH_ORDER.
 * The settings of time steps are listed at fcfv_solver_setup_unsteady. */
fcfv_status fcfv_solver_set(fcfv_solver *solver, const char *name, double value, fcfv_error *error);

/* Checks the problem, samples its data and analyses its matrix. Call it again to change anything:
 * the last solution becomes the first guess, and the analysis is reused if it is still valid. */
fcfv_status fcfv_solver_setup(fcfv_solver *solver, const fcfv_problem *problem, fcfv_error *error);
fcfv_status fcfv_solve(fcfv_solver *solver, fcfv_error *error);
fcfv_summary fcfv_solver_summary(const fcfv_solver *solver);
/* The scheme in use, which is never FCFV_AUTO_SCHEME once the solver is set up. */
fcfv_scheme fcfv_solver_scheme(const fcfv_solver *solver);
/* The degree of the scheme in use, or 0 for a scheme that has none. */
int fcfv_solver_degree(const fcfv_solver *solver);

/* ---- Stepping in time ----------------------------------------------------------------------- */

/* Fills three values, as an fcfv_data does, for each of `count` points, which are given as x, y, z.
 * `values` is zero on entry, and `count` is at most FCFV_MOST_POINTS. */
typedef void (*fcfv_function)(void *context, double time, int count, const double *points,
                              double *values);
typedef double (*fcfv_amplitude)(void *context, double time);

#define FCFV_MOST_POINTS 65536
/* The argument `which` below is the index of a condition in the problem, or one of these. */
#define FCFV_BODY_FORCE (-1)
#define FCFV_INITIAL_VELOCITY (-2) /* evaluated once, at the start; zero by default */

/* Both make data depend on time, and take effect at the next unsteady set-up. fcfv_solver_vary
 * replaces the problem's data with a function. fcfv_solver_modulate multiplies them by an
 * amplitude, which is cheaper, and also works for flow rates and developed profiles. The callbacks
 * may get times in any order. They and their context must stay valid until the following set-up. */
fcfv_status fcfv_solver_vary(fcfv_solver *solver, int which, fcfv_function function, void *context,
                             fcfv_error *error);
fcfv_status fcfv_solver_modulate(fcfv_solver *solver, int which, fcfv_amplitude amplitude,
                                 void *context, fcfv_error *error);

/* Like fcfv_solver_setup, but starts from the initial velocity at the time `start`. The scales are
 * chosen for the data up to the time `end`. Before the first step, you may call fcfv_solve to start
 * from the steady flow of the data at `start`, or fcfv_read_restart to start from a file. A file of
 * an unsteady run also restores its time.
 *
 * It takes these settings of fcfv_solver_set:
 *
 *     "time_step"       a fixed step; with 0, the default, steps adapt
 *     "time_tolerance"  the velocity error of a step, relative to the largest speed; 1e-4
 *     "time_order"      1 to 3; by default 3 for FCFV_HIGH_ORDER, and else 2
 *     "average_from"    when the averages in fcfv_write_boundary begin; by default, at the start */
fcfv_status fcfv_solver_setup_unsteady(fcfv_solver *solver, const fcfv_problem *problem,
                                       double start, double end, fcfv_error *error);
/* Takes one time step, which ends at `until` or before. Repeated calls reach `until` exactly.
 * There, and after each sixteenth of the run, it warns if the mesh is too coarse or the steps are
 * too long. Results describe the time that has been reached, even after a failure. */
fcfv_status fcfv_step(fcfv_solver *solver, double until, fcfv_error *error);
/* Both are 0 for a steady problem. */
double fcfv_solver_time(const fcfv_solver *solver);
int64_t fcfv_solver_steps(const fcfv_solver *solver);

/* ---- Results: all need a solver that is set up ---------------------------------------------- */

typedef enum {
    FCFV_FIELD_VELOCITY,  /* 3 values for each cell */
    FCFV_FIELD_PRESSURE,  /* 1 */
    FCFV_FIELD_VORTICITY, /* 3 */
    FCFV_FIELD_STRESS,    /* 6, deviatoric: xx, yy, zz, xy, yz, xz */
    FCFV_FIELD_MASS_FLUX  /* 1: the net volume flow out of the cell */
} fcfv_field;

/* Forces are those of the fluid on the boundary. */
typedef struct {
    double area, flow_rate /* outward */, mean_pressure;
    double force[3], pressure_force[3], viscous_force[3];
    double momentum_force[3]; /* the momentum flux of the discrete equations */
    double moment[3];
} fcfv_loads;

typedef struct {
    double velocity[3], pressure;
    double shear[3]; /* the tangential force of the fluid per unit area */
} fcfv_face_values;

typedef struct {
    bool inside; /* if not, the rest is zero */
    double velocity[3], pressure;
} fcfv_sample;

/* Relative L2 errors; absolute where the exact norm is zero. */
typedef struct {
    double velocity, face_velocity, pressure, face_pressure, stress;
} fcfv_errors;

typedef struct {
    const char *name; /* as in solution.vtu */
    int components;
    /* A short name for each component, such as u, v and w. NULL if the field is known on cells
     * only, and cannot be sampled at points. */
    const char *const *columns;
} fcfv_field_info;

/* The fields of the solution, counted from zero. They depend on the problem, and later versions may
 * have more. */
int fcfv_field_count(const fcfv_solver *solver);
fcfv_field_info fcfv_field_describe(const fcfv_solver *solver, int field);
/* The typical magnitude of a field's values. Differences far below it are round-off. */
double fcfv_field_size(const fcfv_solver *solver, int field);
/* Each fills `values` cell by cell or point by point, with the components side by side. Points are
 * given as x, y, z, and one outside the mesh gets NaN. Values on the mesh's own points are meant
 * for pictures: they are much faster than samples, and less accurate. */
fcfv_status fcfv_field_on_cells(const fcfv_solver *solver, const char *name, double *values,
                                fcfv_error *error);
fcfv_status fcfv_field_at_points(const fcfv_solver *solver, const char *name, int count,
                                 const double *points, double *values, fcfv_error *error);
fcfv_status fcfv_field_on_mesh_points(const fcfv_solver *solver, const char *name, double *values,
                                      fcfv_error *error);
/* Evaluates one cell's polynomials for any field, even outside the cell. High-order only. */
fcfv_status fcfv_field_in_cell(const fcfv_solver *solver, const char *name, int cell, int count,
                               const double *points, double *values, fcfv_error *error);

void fcfv_cell_field(const fcfv_solver *solver, fcfv_field field, double *values);
/* Moments are taken about `centre`, or the origin if it is NULL. */
fcfv_loads fcfv_boundary_loads(const fcfv_solver *solver, int boundary, const double centre[3]);
/* For the side that has an FCFV_PERIODIC_FLOW_RATE, gives the pressure drop that was found, and
 * its error bar or NAN. Either pointer may be NULL. For any other boundary it returns false. */
bool fcfv_periodic_drop(const fcfv_solver *solver, int boundary, double *drop, double *bar);
fcfv_face_values fcfv_boundary_values(const fcfv_solver *solver, int boundary, int face);
/* If the face approximates a curved wall, moves the point x along the face's normal to the true
 * wall, gives the outward normal there, and returns true. Otherwise it changes nothing. */
bool fcfv_wall_point(const fcfv_solver *solver, int boundary, int face, double x[3],
                     double normal[3]);
/* Samples the flow at `count` points given as x, y, z, from polynomials or a quadratic fit. */
void fcfv_sample_points(const fcfv_solver *solver, int count, const double *points,
                        fcfv_sample *samples);
/* Gives values at every point of the mesh, for pictures. It is fast, but less accurate. */
fcfv_status fcfv_point_values(const fcfv_solver *solver, fcfv_sample *samples, fcfv_error *error);
/* `pressure` may be NULL, which leaves its errors zero. */
fcfv_status fcfv_measure_errors(const fcfv_solver *solver, const fcfv_data *velocity,
                                const fcfv_data *pressure, fcfv_errors *errors, fcfv_error *error);

/* Each file is replaced whole or not at all. */
fcfv_status fcfv_write_solution(const fcfv_solver *solver, const char *path, fcfv_error *error);
fcfv_status fcfv_write_boundary(const fcfv_solver *solver, const char *path, fcfv_error *error);
/* Writes the polynomials on a subdivision of each cell. High-order only. */
fcfv_status fcfv_write_detail(const fcfv_solver *solver, const char *path, fcfv_error *error);
/* Writes the current Jacobian in Matrix Market format, in your units and with velocities first. */
fcfv_status fcfv_write_matrix(fcfv_solver *solver, const char *path, fcfv_error *error);
fcfv_status fcfv_write_restart(const fcfv_solver *solver, const char *path, fcfv_error *error);
/* Takes the first guess from a restart file of any viscosity, scheme or mesh of the same domain. */
fcfv_status fcfv_read_restart(fcfv_solver *solver, const char *path, fcfv_error *error);

/* ---- How far to trust a result: all need a solve that has converged ------------------------- */

/* If the answer is doubtful, fcfv_solve also sends a warning. The estimates are:
 *     "roughness"  the numerical dissipation (in the velocity's jumps and the stabilisation) over
 *                  the viscous one. It is 0 for the exact flow, and ranks runs of one problem
 *     "doubt"      the largest relative error that is expected; the warning is sent above 0.05
 *     "accuracy"   with FCFV_AUTO_SCHEME, the one that was asked for; else NAN
 *     "met"        with FCFV_AUTO_SCHEME, 1 if the error bars meet it and 0 if not; else NAN */
fcfv_status fcfv_estimate(const fcfv_solver *solver, const char *name, double *value,
                          fcfv_error *error);

/* Error bars are estimates of the absolute error. For a vector, they estimate the error's norm. */
typedef struct {
    double force, moment, mean_pressure, flow_rate;
} fcfv_load_bars;

/* True after a steady solve with the high-order scheme of degree 2 or more. */
bool fcfv_has_error_bars(const fcfv_solver *solver);
/* The bars of fcfv_boundary_loads. That of a pressure drop is the sum of those at its two ends. */
fcfv_status fcfv_boundary_bars(const fcfv_solver *solver, int boundary, const double centre[3],
                               fcfv_load_bars *bars, fcfv_error *error);
/* The bars of fcfv_field_at_points: one number for each point. */
fcfv_status fcfv_field_bars(const fcfv_solver *solver, const char *name, int count,
                            const double *points, double *bars, fcfv_error *error);

/* Writes a Gmsh size field for a better mesh with about `growth` times as many cells, from 1 to
 * 100. Use it as in: gmsh -3 shape.geo sizes.pos. Lengths are divided by `scale`, which is that of
 * fcfv_mesh_read. */
fcfv_status fcfv_write_sizes(const fcfv_solver *solver, double growth, double scale,
                             const char *path, fcfv_error *error);

typedef struct {
    fcfv_scheme scheme;
    int degree;
    double seconds;
} fcfv_run;

/* Lists the solves, one for each degree, that made up the last fcfv_solve. Returns their number. */
int fcfv_solver_runs(const fcfv_solver *solver, const fcfv_run **runs);

/* ---- Materials: non-Newtonian fluids and porous zones ---------------------------------------- */

/* They need FCFV_HIGH_ORDER or FCFV_AUTO_SCHEME. The calls that describe them take effect at the
 * next set-up, and hold for later ones. `origin` is an optional prefix of messages. */

/* Gives the kinematic viscosity at each of `count` shear rates, sqrt(2 D:D), all above zero. */
typedef void (*fcfv_viscosity_law)(void *context, int count, const double *shear_rates,
                                   double *viscosities);

/* Replaces the problem's kinematic_viscosity with a law; NULL removes the law. It is called only
 * during set-ups, which refuse it if it is not positive, or if its stress falls as the shear rate
 * rises. The fields then include "viscosity", which is dynamic, and "shear_rate". Reynolds numbers
 * use the viscosity at the shear rate U / L. */
fcfv_status fcfv_solver_set_viscosity(fcfv_solver *solver, fcfv_viscosity_law law, void *context,
                                      const char *origin, fcfv_error *error);

/* Adds the force -(nu / permeability + forchheimer |u|) u per unit mass in some cells, as
 * fcfv_mesh_cell numbers them. The permeability may be INFINITY. Zones may not overlap, and count
 * from zero in the order of these calls. */
fcfv_status fcfv_solver_add_porous(fcfv_solver *solver, int count, const int *cells,
                                   double permeability, double forchheimer, const char *origin,
                                   fcfv_error *error);
void fcfv_solver_clear_porous(fcfv_solver *solver);
/* The force of the fluid on a zone of a solver that is set up. `volume` and `bar` may be NULL. The
 * bar is that of the force, or NAN without fcfv_has_error_bars. */
fcfv_status fcfv_porous_load(const fcfv_solver *solver, int zone, double *volume, double force[3],
                             double *bar, fcfv_error *error);

/* ---- Scalars: heat and species ------------------------------------------------------------- */

/* A scalar c obeys dc/dt + u . grad c = diffusivity div grad c + source. It is a field of its own
 * name. The calls that describe scalars take effect at the next set-up, and hold for later ones. */

#define FCFV_MOST_SCALARS 100
#define FCFV_MOST_SCALAR_NAME 32 /* bytes */

/* n is the outward normal. A boundary has a value, a flux, or a transfer coefficient with its
 * ambient value; giving one removes the others. Inputs default to zero, and a boundary with none
 * has no diffusive flux. */
typedef enum {
    FCFV_SCALAR_VALUE,    /* c */
    FCFV_SCALAR_FLUX,     /* diffusivity dc/dn, which is the diffusive flux into the domain */
    FCFV_SCALAR_TRANSFER, /* h, in diffusivity dc/dn = h (ambient - c) */
    FCFV_SCALAR_AMBIENT,
    FCFV_SCALAR_SOURCE, /* this and the next belong to no boundary */
    FCFV_SCALAR_INITIAL /* of an unsteady problem */
} fcfv_scalar_input;

/* Gives one value for each of `count` points, which are given as x, y, z. */
typedef void (*fcfv_scalar_function)(void *context, double time, int count, const double *points,
                                     double *values);

/* The name is UTF-8. Letter case aside, it must differ from those of all fields and columns. */
fcfv_status fcfv_scalar_add(fcfv_solver *solver, const char *name, double diffusivity,
                            fcfv_error *error);
void fcfv_scalars_clear(fcfv_solver *solver);
/* Adds the force buoyancy (c - reference) per unit mass. */
fcfv_status fcfv_scalar_set_buoyancy(fcfv_solver *solver, const char *scalar,
                                     const double buoyancy[3], double reference, fcfv_error *error);
/* `boundary` must be that of one of the problem's conditions, and selects the same faces. So NULL
 * is the default condition. It is also NULL for a source or an initial value. */
fcfv_status fcfv_scalar_set(fcfv_solver *solver, const char *scalar, fcfv_scalar_input input,
                            const char *boundary, double value, fcfv_error *error);
/* The same with a function. It is called on your thread during each set-up, and if it is `in_time`,
 * during the steps that follow, for times in any order. */
fcfv_status fcfv_scalar_vary(fcfv_solver *solver, const char *scalar, fcfv_scalar_input input,
                             const char *boundary, fcfv_scalar_function function, void *context,
                             bool in_time, fcfv_error *error);

/* `bulk` and `deviation` are the mean and the standard deviation weighted by the flow, or by area
 * where there is no net flow. Fluxes are totals, and positive outward. */
typedef struct {
    double mean, bulk, deviation, flux, diffusive_flux;
} fcfv_scalar_loads;

typedef struct {
    double outflow, source, growth; /* domain totals; growth is the rate of change of the amount */
    double imbalance; /* |outflow + growth - source|, relative to the magnitudes of the terms */
    double min, max;  /* at the corners and the centroids of the cells */
    double overshoot; /* how far those lie beyond the bounds that the data set, if they do */
} fcfv_scalar_summary;

/* These need a solver that is set up. */
fcfv_status fcfv_scalar_on_boundary(const fcfv_solver *solver, const char *scalar, int boundary,
                                    fcfv_scalar_loads *loads, fcfv_error *error);
/* The error bars of fcfv_scalar_on_boundary, if fcfv_has_error_bars. */
fcfv_status fcfv_scalar_bars(const fcfv_solver *solver, const char *scalar, int boundary,
                             fcfv_scalar_loads *bars, fcfv_error *error);
fcfv_status fcfv_scalar_summarise(const fcfv_solver *solver, const char *scalar,
                                  fcfv_scalar_summary *summary, fcfv_error *error);
/* The relative L2 error at the present time; absolute if the exact norm is zero. */
fcfv_status fcfv_scalar_error(const fcfv_solver *solver, const char *scalar,
                              fcfv_scalar_function exact, void *context, double *l2,
                              fcfv_error *error);

/* ---- The sparse LU on its own --------------------------------------------------------------- */

typedef struct fcfv_matrix fcfv_matrix;
typedef struct fcfv_lu fcfv_lu;

/* A square matrix. Row i has the entries start[i] .. start[i + 1], in any order; repeated ones are
 * summed. Indices count from zero, but messages count rows and columns from one. */
typedef struct {
    int size;
    const int64_t *start;
    const int *column;
    const double *value;
} fcfv_csr;

/* Times are totals since the analysis began. */
typedef struct {
    int64_t factor_entries; /* of L + U */
    double factor_flops;
    double memory_needed;     /* bytes: the estimated peak, without your arrays */
    int moved_rows;           /* by the matching that puts large entries on the diagonal */
    fcfv_precision precision; /* in use: mixed turns to double where it must */
    int perturbed_pivots;     /* in the last factorisation */
    int iterations;           /* of refinement, in the last solve */
    double residual;          /* |b - A x| / |b| after it, with the rows scaled to one size */
    double order_seconds, analyse_seconds, factor_seconds, solve_seconds;
} fcfv_lu_statistics;

/* Reads a square real Matrix Market file, which may be compressed with gzip. */
fcfv_status fcfv_matrix_read(const char *path, fcfv_matrix **matrix, fcfv_error *error);
fcfv_csr fcfv_matrix_arrays(const fcfv_matrix *matrix);
void fcfv_matrix_free(fcfv_matrix *matrix);

/* Orders the matrix and plans its factors, or gives FCFV_NO_MEMORY with the estimate. The values
 * tell where the diagonal has zeros, and which rows to move there. */
fcfv_status fcfv_lu_analyse(const fcfv_csr *matrix, fcfv_precision precision, fcfv_lu **lu,
                            fcfv_error *error);
/* The same, with a number of threads for this call and every later one on this LU. */
fcfv_status fcfv_lu_analyse_with_threads(const fcfv_csr *matrix, fcfv_precision precision,
                                         int threads, fcfv_lu **lu, fcfv_error *error);
/* Factors new values, given in the same order as those of the analysed matrix. May be repeated. */
fcfv_status fcfv_lu_factor(fcfv_lu *lu, const double *value, fcfv_error *error);
/* Solves A x = b, and refines x until its true residual is at the level of round-off. If that
 * stalls it factors again, in double precision and then with a matching, before it gives
 * FCFV_SINGULAR and leaves x as it was. x may be b. */
fcfv_status fcfv_lu_solve(fcfv_lu *lu, const double *b, double *x, fcfv_error *error);
fcfv_lu_statistics fcfv_lu_describe(const fcfv_lu *lu);
void fcfv_lu_free(fcfv_lu *lu);

#ifdef __cplusplus
}
#endif

#endif
