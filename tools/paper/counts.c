/* Table 1: the unknowns for each vertex, far from any boundary. */
#include "case/keys.h"
#include "paper.h"

typedef enum { VERTICES, CELLS, FACES, HYBRID, ORIGINAL, KINDS } Kind;

static double count_unknowns(const fcfv_mesh *mesh, fcfv_scheme scheme) {
    const fcfv_condition walls = {.kind = FCFV_WALL};
    fcfv_problem problem = fcfv_problem_defaults();
    problem.kinematic_viscosity = 1;
    problem.scheme = scheme;
    problem.conditions = &walls;
    problem.condition_count = 1;
    fcfv_solver *solver;
    must(fcfv_solver_create(mesh, &solver, &fault));
    must(fcfv_solver_setup(solver, &problem, &fault));
    const double unknowns = (double)fcfv_solver_summary(solver).unknowns;
    fcfv_solver_free(solver);
    return unknowns;
}

static void add_counts(fcfv_cell_type type, int dimension, int side, double weight,
                       double sum[KINDS]) {
    const fcfv_grid grid = {
        .cells = type, .size = {side, side, dimension == 3 ? side : 0}, .upper = {1, 1, 1}};
    fcfv_mesh *mesh;
    must(fcfv_mesh_generate(&grid, &mesh, &fault));
    const fcfv_mesh_info info = fcfv_mesh_describe(mesh);
    sum[VERTICES] += weight * info.points;
    sum[CELLS] += weight * info.cells;
    sum[FACES] += weight * info.faces;
    sum[HYBRID] += weight * count_unknowns(mesh, FCFV_HYBRID);
    sum[ORIGINAL] += weight * count_unknowns(mesh, FCFV_ORIGINAL);
    fcfv_mesh_free(mesh);
}

/* On a box of side n each count is a polynomial in n of degree d, and the boundary is in its lower
 * terms. So the d-th difference over d + 1 boxes leaves the interior's share exactly. */
static void count_for_each_vertex(fcfv_cell_type type, double count[KINDS]) {
    static const double DIFFERENCE[2][4] = {{1, -2, 1}, {-1, 3, -3, 1}};
    const int dimension = type == FCFV_TRIANGLE || type == FCFV_QUAD ? 2 : 3;
    double sum[KINDS] = {0};
    for (int i = 0; i <= dimension; i++)
        add_counts(type, dimension, 2 * (i + 1), DIFFERENCE[dimension - 2][i], sum);
    for (int kind = 0; kind < KINDS; kind++)
        count[kind] = sum[kind] / sum[VERTICES];
}

static void add_type(PaperTable *table, const Csv *paper, fcfv_cell_type type) {
    static const char *const COLUMN[KINDS] = {"", "cells", "faces", "hybrid", "original"};
    const int row = csv_find(paper, CELL_NAMES[type]);
    double ours[KINDS], theirs[KINDS];
    bool equal = true;
    count_for_each_vertex(type, ours);
    phrase_add(&table->lines, "%s", CELL_NAMES[type]);
    for (int kind = CELLS; kind < KINDS; kind++) {
        theirs[kind] = number_in(paper, row, COLUMN[kind]);
        equal = equal && ours[kind] == theirs[kind];
        phrase_add(&table->lines, ",%g,%g", ours[kind], theirs[kind]);
    }
    const double ratio = ours[HYBRID] / ours[ORIGINAL];
    const bool same_ratio = fabs(ratio - theirs[HYBRID] / theirs[ORIGINAL]) < 1e-12;
    const bool cut_otherwise = type == FCFV_TETRAHEDRON || type == FCFV_PYRAMID;
    TABLE_ROW(table, "," FIVE ",%s", ratio,
              cut_otherwise ? verdict("same ratio", same_ratio) : verdict("same counts", equal));
}

void write_table1(char **words) {
    (void)words;
    static const fcfv_cell_type TYPES[] = {FCFV_QUAD,       FCFV_TRIANGLE, FCFV_TETRAHEDRON,
                                           FCFV_HEXAHEDRON, FCFV_PRISM,    FCFV_PYRAMID};
    const Csv paper = read_csv("data/paper/table1.csv");
    PaperTable table = table_start(
        "table1",
        "Table 1. Cells, faces and unknowns for each vertex of generated meshes.\n"
        "Two rows differ because a cube can be cut in several ways. We cut it into 6 tetrahedra, "
        "and the paper counts 5.\nWe cut it into 6 pyramids about a new vertex, which makes 3 for "
        "each vertex, and the paper counts 1.6.",
        "type,cells,paper,faces,paper,hybrid,paper,original,paper,hybrid/original,tolerance,check");
    for (int i = 0; i < COUNT(TYPES); i++)
        add_type(&table, &paper, TYPES[i]);
    table_show(&table);
}
