#include "case/keys.h"

#include <limits.h>

#define WORDS(...)                                                                                 \
    (const char *const[]) {                                                                        \
        __VA_ARGS__, NULL                                                                          \
    }
#define IN_CASE(member) .offset = offsetof(Case, member)
#define IN_BOUNDARY(member) .offset = offsetof(Boundary, member)
#define IN_LINE(member) .offset = offsetof(Line, member)

#define ALWAYS (~0U)
#define FROM_FILE VARIANT(NO_SELECTOR)
#define ANNULUS VARIANT(FCFV_ANNULUS)
#define GENERATED (VARIANT(FCFV_BOX) | ANNULUS)
#define MOVING VARIANT(TYPE_VELOCITY)
#define INLET VARIANT(TYPE_INLET)
#define OPEN (VARIANT(TYPE_OUTLET) | VARIANT(TYPE_PRESSURE))
#define PERIODIC VARIANT(TYPE_PERIODIC)
#define LOADED (VARIANT(TYPE_TRACTION) | VARIANT(TYPE_PSEUDO_TRACTION))

/* Each list of words is in the order of its enumeration. */
const char *const CELL_NAMES[] = {"triangle", "quad",    "tetrahedron", "hexahedron",
                                  "prism",    "pyramid", NULL};
const char *const EQUATIONS_NAMES[] = {"navier-stokes", "stokes", NULL};
const char *const LINEAR_NAMES[] = {"auto", "direct", "iterative", NULL};
static const char *const TYPE_NAMES[] = {
    "wall", "velocity", "inlet",           "outlet", "pressure", "symmetry",
    "slip", "traction", "pseudo-traction", "axis",   "periodic", NULL};

static const Key MESH_KEYS[] = {
    {"generate", VALUE_WORD, IN_CASE(mesh.generate), .words = WORDS("box", "annulus"),
     .rival = true},
    {"file", VALUE_TEXT, IN_CASE(mesh.file_entry), .needed = FROM_FILE, .rival = true},
    {"scale", VALUE_POSITIVE, IN_CASE(mesh.scale)},
    {"curved", VALUE_SWITCH, IN_CASE(curved)},
    {"feature_angle", VALUE_POSITIVE, IN_CASE(feature_angle)},
    {"size", VALUE_LIST, IN_CASE(mesh.size), .least = 2, .most = 3, .only = GENERATED,
     .needed = GENERATED},
    {"cells", VALUE_WORD, IN_CASE(mesh.cells), .words = CELL_NAMES, .only = GENERATED},
    {"lower", VALUE_LIST, IN_CASE(mesh.lower), .least = 2, .most = 3, .only = GENERATED},
    {"upper", VALUE_LIST, IN_CASE(mesh.upper), .least = 2, .most = 3, .only = GENERATED},
    {"radii", VALUE_LIST, IN_CASE(mesh.radii), .least = 2, .most = 2, .only = ANNULUS},
    {"first_layer", VALUE_LIST, IN_CASE(mesh.first_layer), .least = 1, .most = 3,
     .only = GENERATED},
    {"distort", VALUE_NOT_NEGATIVE, IN_CASE(mesh.grid.distort), .only = GENERATED},
    {"seed", VALUE_WHOLE, IN_CASE(mesh.seed), .most = INT_MAX, .only = GENERATED},
    {0}};

static const Key FLUID_KEYS[] = {
    {"kinematic_viscosity", VALUE_VISCOSITY, IN_CASE(problem.kinematic_viscosity), .needed = ALWAYS,
     .rival = true},
    {"dynamic_viscosity", VALUE_VISCOSITY, IN_CASE(dynamic_viscosity), .rival = true},
    {"viscosity", VALUE_VISCOSITY, IN_CASE(viscosity), .rival = true},
    {"density", VALUE_POSITIVE, IN_CASE(problem.density)},
    {0}};

static const Key MODEL_KEYS[] = {
    {"equations", VALUE_WORD, IN_CASE(problem.equations), .words = EQUATIONS_NAMES},
    {"scheme", VALUE_WORD, IN_CASE(problem.scheme), .library_words = fcfv_scheme_names},
    {"degree", VALUE_WHOLE, IN_CASE(degree), .least = 1, .most = 4},
    {"axis", VALUE_WORD, IN_CASE(mesh.axis), .words = WORDS("x", "y", "z")},
    {"riemann", VALUE_WORD, IN_CASE(problem.riemann), .words = WORDS("hll", "lax-friedrichs")},
    {"beta", VALUE_POSITIVE, IN_CASE(problem.beta)},
    {"tau_p", VALUE_POSITIVE, IN_CASE(problem.tau_p)},
    {"xi", VALUE_NOT_NEGATIVE, IN_CASE(problem.xi)},
    {"length", VALUE_POSITIVE, IN_CASE(problem.length)},
    {"velocity", VALUE_POSITIVE, IN_CASE(problem.velocity)},
    {"fx", VALUE_EXPRESSION, IN_CASE(body_force.component[0])},
    {"fy", VALUE_EXPRESSION, IN_CASE(body_force.component[1])},
    {"fz", VALUE_EXPRESSION, IN_CASE(body_force.component[2])},
    {0}};

static const Key REFERENCE_KEYS[] = {
    {"length", VALUE_POSITIVE, IN_CASE(reference.length)},
    {"velocity", VALUE_POSITIVE, IN_CASE(reference.velocity)},
    {"area", VALUE_POSITIVE, IN_CASE(reference.area)},
    {"centre", VALUE_LIST, IN_CASE(reference.centre), .least = 2, .most = 3},
    {"direction", VALUE_LIST, IN_CASE(reference.direction), .least = 2, .most = 3},
    {0}};

static const Key BOUNDARY_KEYS[] = {
    {"type", VALUE_WORD, IN_BOUNDARY(type), .words = TYPE_NAMES, .needed = ALWAYS},
    {"u", VALUE_EXPRESSION, IN_BOUNDARY(vector.component[0]), .only = MOVING},
    {"v", VALUE_EXPRESSION, IN_BOUNDARY(vector.component[1]), .only = MOVING},
    {"w", VALUE_EXPRESSION, IN_BOUNDARY(vector.component[2]), .only = MOVING},
    {"speed", VALUE_EXPRESSION, IN_BOUNDARY(scalar.component[0]), .only = INLET, .needed = INLET,
     .rival = true},
    {"flow_rate", VALUE_EXPRESSION, IN_BOUNDARY(scalar.component[0]), .only = INLET | PERIODIC,
     .rival = true},
    {"pressure_drop", VALUE_EXPRESSION, IN_BOUNDARY(scalar.component[0]), .only = PERIODIC,
     .rival = true},
    {"with", VALUE_TEXT, IN_BOUNDARY(with), .only = PERIODIC},
    {"profile", VALUE_WORD, IN_BOUNDARY(developed), .words = WORDS("uniform", "developed"),
     .only = INLET},
    {"pressure", VALUE_EXPRESSION, IN_BOUNDARY(scalar.component[0]), .only = OPEN},
    {"tx", VALUE_EXPRESSION, IN_BOUNDARY(vector.component[0]), .only = LOADED},
    {"ty", VALUE_EXPRESSION, IN_BOUNDARY(vector.component[1]), .only = LOADED},
    {"tz", VALUE_EXPRESSION, IN_BOUNDARY(vector.component[2]), .only = LOADED},
    {0}};

static const Key SOLVER_KEYS[] = {
    {"accuracy", VALUE_SHARE, IN_CASE(accuracy)},
    {"tolerance", VALUE_POSITIVE, IN_CASE(problem.tolerance)},
    {"max_iterations", VALUE_WHOLE, IN_CASE(problem.max_iterations), .most = 1000000},
    {"linear", VALUE_WORD, IN_CASE(problem.linear), .words = LINEAR_NAMES},
    {"precision", VALUE_WORD, IN_CASE(problem.precision), .words = WORDS("mixed", "double")},
    {"jacobian", VALUE_WORD, IN_CASE(problem.jacobian), .words = WORDS("exact", "frozen")},
    {0}};

static const Key EXACT_KEYS[] = {{"u", VALUE_EXPRESSION, IN_CASE(exact_velocity.component[0])},
                                 {"v", VALUE_EXPRESSION, IN_CASE(exact_velocity.component[1])},
                                 {"w", VALUE_EXPRESSION, IN_CASE(exact_velocity.component[2])},
                                 {"p", VALUE_EXPRESSION, IN_CASE(exact_pressure.component[0])},
                                 {0}};

static const Key PROBE_KEYS[] = {
    {"at", VALUE_LIST, .offset = offsetof(Probe, at), .least = 2, .most = 3, .needed = ALWAYS},
    {0}};

static const Key LINE_KEYS[] = {
    {"from", VALUE_LIST, IN_LINE(from), .least = 2, .most = 3, .needed = ALWAYS},
    {"to", VALUE_LIST, IN_LINE(to), .least = 2, .most = 3, .needed = ALWAYS},
    {"points", VALUE_WHOLE, IN_LINE(points), .least = 2, .most = MAX_LINE_POINTS},
    {0}};

static const Key OUTPUT_KEYS[] = {{"matrix", VALUE_SWITCH, IN_CASE(write_matrix)}, {0}};

static const Key TIME_KEYS[] = {{"end", VALUE_NUMBER, IN_CASE(time.end), .needed = ALWAYS},
                                {"start", VALUE_NUMBER, IN_CASE(time.start)},
                                {"step", VALUE_POSITIVE, IN_CASE(time.step)},
                                {"tolerance", VALUE_POSITIVE, IN_CASE(time.tolerance)},
                                {"order", VALUE_WHOLE, IN_CASE(time.order), .least = 1, .most = 3},
                                {"write_every", VALUE_POSITIVE, IN_CASE(time.write_every)},
                                {"average_from", VALUE_NUMBER, IN_CASE(time.average_from)},
                                {0}};

static const Key INITIAL_KEYS[] = {{"u", VALUE_EXPRESSION, IN_CASE(time.initial.component[0])},
                                   {"v", VALUE_EXPRESSION, IN_CASE(time.initial.component[1])},
                                   {"w", VALUE_EXPRESSION, IN_CASE(time.initial.component[2])},
                                   {"steady", VALUE_SWITCH, IN_CASE(time.starts_steady)},
                                   {0}};

static const Key TABLE_KEYS[] = {
    {"file", VALUE_TEXT, .offset = offsetof(Table, file), .needed = ALWAYS},
    {"period", VALUE_POSITIVE, .offset = offsetof(Table, period)},
    {0}};

static const Key SCALAR_SECTION_KEYS[] = {
    {"diffusivity", VALUE_POSITIVE, .offset = offsetof(Scalar, diffusivity), .needed = ALWAYS},
    {"source", VALUE_EXPRESSION, .offset = offsetof(Scalar, source)},
    {"buoyancy", VALUE_LIST, .offset = offsetof(Scalar, buoyancy), .least = 2, .most = 3},
    {"reference", VALUE_NUMBER, .offset = offsetof(Scalar, reference)},
    {0}};

static const Key ZONE_KEYS[] = {
    {"permeability", VALUE_POSITIVE, .offset = offsetof(PorousZone, permeability)},
    {"forchheimer", VALUE_NOT_NEGATIVE, .offset = offsetof(PorousZone, forchheimer)},
    {"where", VALUE_EXPRESSION, .offset = offsetof(PorousZone, where)},
    {0}};

static const Key NO_KEYS[] = {{0}};

const Schema SCHEMAS[SECTION_KINDS] = {
    [SECTION_MESH] = {"mesh", MESH_KEYS, .selected = true},
    [SECTION_CONSTANTS] = {"constants", .keys = NO_KEYS},
    [SECTION_FLUID] = {"fluid", .keys = FLUID_KEYS},
    [SECTION_MODEL] = {"model", .keys = MODEL_KEYS},
    [SECTION_REFERENCE] = {"reference", .keys = REFERENCE_KEYS},
    [SECTION_BOUNDARY] = {"boundary", BOUNDARY_KEYS, .named = true, .selected = true},
    [SECTION_SOLVER] = {"solver", .keys = SOLVER_KEYS},
    [SECTION_EXACT] = {"exact", .keys = EXACT_KEYS},
    [SECTION_PROBE] = {"probe", PROBE_KEYS, .named = true},
    [SECTION_LINE] = {"line", LINE_KEYS, .named = true},
    [SECTION_OUTPUT] = {"output", .keys = OUTPUT_KEYS},
    [SECTION_TIME] = {"time", .keys = TIME_KEYS},
    [SECTION_INITIAL] = {"initial", .keys = INITIAL_KEYS},
    [SECTION_SCALAR] = {"scalar", SCALAR_SECTION_KEYS, .named = true},
    [SECTION_ZONE] = {"zone", ZONE_KEYS, .named = true},
    [SECTION_TABLE] = {"table", TABLE_KEYS, .named = true}};
