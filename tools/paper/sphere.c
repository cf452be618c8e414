/* Tables 4 to 7: the sphere's meshes, unknowns and drag. */
#include "paper.h"

enum { COUNTS = 5 }; /* in a row of Table 4 or 5 */
enum { PARTS = 3 };
static const char *const PART[PARTS] = {"Cd", "Cdp", "Cdv"};

typedef struct {
    double cells, interior, given, other, faces;
    double face_velocities, unknowns[SCHEMES];
} Sizes;

/* From the report of `fcfv check`, so that Tables 4 and 5 need no solution. */
static Sizes mesh_sizes(int mesh) {
    json_t *facts = read_json(TEXT("%s/runs/sphere%d.json", folder, mesh));
    const double boundary = number_at(facts, "boundary_faces");
    Sizes sizes = {.cells = number_at(facts, "cells"),
                   .faces = number_at(facts, "faces"),
                   .given = number_at(facts, "boundaries.inlet.faces") +
                            number_at(facts, "boundaries.sphere.faces")};
    sizes.interior = sizes.faces - boundary;
    sizes.other = boundary - sizes.given;
    sizes.face_velocities = 3 * (sizes.faces - sizes.given);
    sizes.unknowns[0] = sizes.face_velocities + sizes.faces;
    sizes.unknowns[1] = sizes.face_velocities + sizes.cells;
    return sizes;
}

/* A row with each count beside the same column of the paper's table, and a check of one. */
static void add_counts(PaperTable *table, const Csv *paper, int mesh, const double ours[COUNTS],
                       int checked) {
    const int row = csv_find(paper, TEXT("%d", mesh));
    if (paper->columns != 1 + COUNTS)
        stop("%s should have %d columns", paper->path, 1 + COUNTS);
    phrase_add(&table->lines, "%d", mesh);
    for (int i = 0; i < COUNTS; i++)
        phrase_add(&table->lines, ",%.0f,%s", ours[i],
                   text_in(paper, row, csv_field(paper, CSV_HEADER, i + 1)));
    const char *column = csv_field(paper, CSV_HEADER, checked + 1);
    TABLE_ROW(table, ",%s %s", column,
              within_percent(ours[checked], number_in(paper, row, column), 15));
}

void write_table4(char **words) {
    const Csv paper = read_csv("data/paper/table4.csv");
    PaperTable table = table_start(
        "table4",
        "Table 4. Sphere meshes: cells, and faces inside, with a given velocity, on the rest of "
        "the "
        "boundary and in all",
        "mesh,cells,paper,interior,paper,given,paper,other,paper,faces,paper,tolerance,check");
    for (int mesh = 1; mesh <= level_of(words[0]); mesh++) {
        const Sizes n = mesh_sizes(mesh);
        add_counts(&table, &paper, mesh, (double[]){n.cells, n.interior, n.given, n.other, n.faces},
                   0);
    }
    table_show(&table);
}

void write_table5(char **words) {
    const Csv paper = read_csv("data/paper/table5.csv");
    PaperTable table = table_start("table5", "Table 5. Unknowns on the sphere meshes",
                                   "mesh,face_velocity,paper,face_pressure,paper,hybrid,paper,"
                                   "cell_pressure,paper,original,paper,tolerance,check");
    for (int mesh = 1; mesh <= level_of(words[0]); mesh++) {
        const Sizes n = mesh_sizes(mesh);
        add_counts(&table, &paper, mesh,
                   (double[]){n.face_velocities, n.faces, n.unknowns[0], n.cells, n.unknowns[1]},
                   2);
    }
    table_show(&table);
}

static json_t *sphere_run(int scheme, int mesh) {
    json_t *run = run_summary(TEXT("sphere-%s-%d", SCHEME[scheme], mesh));
    if (number_at(run, "unknowns") != mesh_sizes(mesh).unknowns[scheme])
        stop("%s on sphere mesh %d has other unknowns than Table 5 says", SCHEME[scheme], mesh);
    return run;
}

/* Density and speed are 1. */
static double coefficient(json_t *run, const char *force) {
    return 2 * number_at(run, TEXT("boundaries.sphere.%s.0", force)) /
           number_at(run, "reference.area");
}

static double drag(json_t *run, int part) {
    static const char *const FORCE[PARTS] = {"force", "pressure_force", "viscous_force"};
    return coefficient(run, FORCE[part]);
}

static const char *in_range(double cd) {
    const Csv range = read_csv("data/paper/drag_range.csv");
    return cd >= number_in(&range, 0, "lowest") && cd <= number_in(&range, 0, "highest") ? "yes"
                                                                                         : "no";
}

static void add_drag(PaperTable *table, const Csv *paper, int scheme, int mesh) {
    json_t *run = sphere_run(scheme, mesh);
    const char *key = TEXT("%s,%d", SCHEME[scheme], mesh);
    const int row = csv_find(paper, key);
    const double theirs = number_in(paper, row, "Cd");
    /* That drag depends most on where Gmsh happens to put the few cells near the sphere. */
    const double percent = scheme == 1 && mesh == 1 ? 6 : 4;
    phrase_add(&table->lines, "%s,%.0f", key, number_at(run, "unknowns"));
    for (int part = 0; part < PARTS; part++)
        phrase_add(&table->lines, "," FIVE ",%s", drag(run, part), text_in(paper, row, PART[part]));
    TABLE_ROW(table, ",%s,%s," FIVE ",Cd %s", in_range(drag(run, 0)), in_range(theirs),
              coefficient(run, "momentum_force"), within_percent(drag(run, 0), theirs, percent));
}

static void add_timing(PaperTable *table, const Csv *paper, int scheme, int mesh) {
    json_t *run = sphere_run(scheme, mesh);
    const char *key = TEXT("%s,%d", SCHEME[scheme], mesh);
    const int row = csv_find(paper, key);
    const double steps = number_at(run, "newton.iterations");
    const double solve = number_at(run, "seconds.factor") + number_at(run, "seconds.solve");
    TABLE_ROW(table, "%s," FIVE ",%s,%.0f,%.0f,%.3g,%s,%.3g,%s,%.3g", key, drag(run, 0),
              json_string_value(json_at(run, "linear.solver")), number_at(run, "threads"), steps,
              number_at(run, "seconds.assemble") / steps,
              row < 0 ? "" : text_in(paper, row, "assemble"), solve / steps,
              row < 0 ? "" : text_in(paper, row, "solve"), number_at(run, "seconds.total"));
}

static void write_timing(int finest) {
    const Csv paper = read_csv("data/paper/timing.csv");
    PaperTable table =
        table_start("table6-timing",
                    "Seconds for each Newton step, and for the whole run. The paper's are "
                    "with a direct solver on 16 cores",
                    "scheme,mesh,Cd,solver,threads,steps,assemble,paper,solve,paper,run");
    add_timing(&table, &paper, 0, 2);
    add_timing(&table, &paper, 1, MIN(finest, 4));
    table_show(&table);
}

void write_table6(char **words) {
    const Csv paper = read_csv("data/paper/drag.csv");
    PaperTable table = table_start(
        "table6",
        "Table 6. The sphere's drag at Re 20, its pressure and viscous parts, and whether it is in "
        "the published range.\nThe column momentum adds the stabilisation: it is what the discrete "
        "flow loses at the sphere",
        "scheme,mesh,unknowns,Cd,paper,Cdp,paper,Cdv,paper,in "
        "range,paper,momentum,tolerance,check");
    for (int s = 0; s < SCHEMES; s++)
        for (int mesh = 1; mesh <= level_of(words[0]); mesh++)
            add_drag(&table, &paper, s, mesh);
    table_show(&table);
    write_timing(level_of(words[0]));
}

void write_table7(char **words) {
    const int finest = level_of(words[0]);
    const Csv paper = read_csv("data/paper/drag.csv");
    PaperTable table = table_start(
        "table7",
        TEXT("Table 7. Relative differences of the drag from mesh %d; the paper's are from mesh 5",
             finest),
        "scheme,mesh,Cd,paper,Cdp,paper,Cdv,paper");
    for (int s = 0; s < SCHEMES; s++) {
        json_t *last = sphere_run(s, finest);
        for (int mesh = 1; mesh < finest; mesh++) {
            json_t *run = sphere_run(s, mesh);
            const char *key = TEXT("%s,%d", SCHEME[s], mesh);
            phrase_add(&table.lines, "%s", key);
            for (int part = 0; part < PARTS; part++)
                phrase_add(&table.lines, "," FIVE ",%s",
                           fabs(drag(run, part) / drag(last, part) - 1),
                           text_in(&paper, csv_find(&paper, key), TEXT("%s_error", PART[part])));
            phrase_add(&table.lines, "\n");
        }
    }
    table_show(&table);
}
