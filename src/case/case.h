/* A case file, read and checked. docs/case-file.md describes it for users. */
#ifndef CASE_CASE_H
#define CASE_CASE_H

#include "case/expression.h"

enum { MAX_CASE_BYTES = 4000000, MAX_LINE_POINTS = 1000000, MAX_FRAMES = 20000 };

#define HISTORY_FILE "history.csv"

/* Up to three numbers. The count is 0 if the key is absent. */
typedef struct {
    int count;
    double item[3];
    const Entry *entry;
} List;

/* A vector, or a scalar in its first component. What is left out is NULL. */
typedef struct {
    Expression *component[3];
} Field;

typedef struct {
    const char *file; /* as it can be opened; NULL if the mesh is generated */
    double scale;
    fcfv_grid grid; /* after scaling */
    int axis;       /* that it is revolved about, from [model]; or -1 */
    const char *origin;

    /* What `file` and `grid` are made from. */
    const Entry *file_entry;
    int generate, cells, seed;
    List size, lower, upper, radii, first_layer;
} MeshSource;

typedef enum {
    TYPE_WALL,
    TYPE_VELOCITY,
    TYPE_INLET,
    TYPE_OUTLET,
    TYPE_PRESSURE,
    TYPE_SYMMETRY,
    TYPE_SLIP,
    TYPE_TRACTION,
    TYPE_PSEUDO_TRACTION,
    TYPE_AXIS,
    TYPE_PERIODIC
} BoundaryType;

typedef struct {
    const Section *section;
    BoundaryType type;
    Field vector, scalar;
    int developed;
    const Entry *with;
    bool is_partner; /* it stands for the `with` of the one before, and its section is not the
                        file's */
    bool names_patch_group; /* set by case_fit */
} Boundary;

static inline Field *boundary_field(Boundary *boundary) {
    return boundary->scalar.component[0] ? &boundary->scalar : &boundary->vector;
}

/* [time] and [initial]. Zero where it is left out, but for average_from. */
typedef struct {
    const Section *section, *initial_section; /* the first is NULL in a steady case */
    double start, end, step, tolerance, write_every, average_from;
    int order, starts_steady;
    Field initial;
} Timing;

typedef struct {
    const Section *section;
    List at;
} Probe;

typedef struct {
    const Section *section;
    List from, to;
    int points;
    const char *file; /* a plain name, safe inside the output folder */
} Line;

enum { SCALAR_KEYS = FCFV_SCALAR_AMBIENT + 1 }; /* that a scalar has in [boundary] */

/* [scalar NAME], and what other sections say of it. What is left out is NULL. */
typedef struct {
    const Section *section;
    double diffusivity, reference;
    List buoyancy;
    const char *key[SCALAR_KEYS];
    Expression *(*given)[SCALAR_KEYS]; /* on each boundary */
    Expression *source, *initial, *exact;
} Scalar;

typedef struct {
    const Section *section;
    double permeability, forchheimer; /* zero where they are left out */
    Expression *where;                /* NULL for the mesh's group of the section's name */
} PorousZone;

/* Zero where it is left to its default. */
typedef struct {
    const Section *section;
    double length, velocity, area;
    List centre, direction;
} Reference;

/* It holds pointers to itself, so it must not be moved. */
typedef struct {
    Pool pool;
    Ini ini;
    Scope scope;
    const char *text;    /* as it is run: with the overrides written in */
    const char *remarks; /* lines about what was read but has no effect */

    MeshSource mesh;
    fcfv_problem problem; /* complete but for its progress callback */
    int degree, curved;   /* the degree, the angle and the accuracy are 0 where they are left out */
    double feature_angle, accuracy;
    const Section *mesh_section, *model_section, *solver_section; /* the last two may be NULL */
    double viscosity, dynamic_viscosity;
    PorousZone *zones;
    int zone_count;
    Field body_force, exact_velocity, exact_pressure;
    bool has_exact;
    Reference reference;
    Timing time;
    int write_matrix;

    Boundary *boundaries; /* in step with problem.conditions */
    Probe *probes;
    Line *lines;
    int boundary_count, probe_count, line_count;
    Scalar *scalars;
    int scalar_count;
} Case;

/* Parses text as text_read gives it, then applies each "SECTION.KEY=VALUE". Nothing is printed.
 * Call case_free whatever the status. */
fcfv_status case_parse(const Text *text, const char *const *settings, int setting_count, Case *spec,
                       fcfv_error *error);
void case_free(Case *spec);

/* Replaces the mesh with its revolution, if the case has an axis and the mesh has none yet. */
fcfv_status case_revolve(const Case *spec, fcfv_mesh **mesh, fcfv_error *error);
/* Replaces the mesh with one that has a baffle for each wholly interior set that has a section. */
fcfv_status case_cut_baffles(Case *spec, fcfv_mesh **mesh, fcfv_error *error);
/* Checks what depends on the mesh, and gives every point its three coordinates. */
fcfv_status case_fit(Case *spec, const fcfv_mesh *mesh, fcfv_error *error);
bool gathers_patches(const fcfv_mesh *mesh, int boundary);
/* The section that sets a boundary, or NULL if it is set through others that overlap it. */
const Boundary *case_boundary(const Case *spec, const fcfv_mesh *mesh, int boundary);

/* Gives the solver the settings that are not in the problem, and restores those left out. */
fcfv_status case_configure(const Case *spec, fcfv_solver *solver, fcfv_error *error);

/* The field as the library takes it; valid as long as the case. */
fcfv_data field_data(Field *field);
/* Point `index` of a line that has been fitted. */
void line_point(const Line *line, int index, double x[3]);

#endif
