/* The summary's numbers, as tables. */
#include "base/numeric.h"
#include "case/keys.h"
#include "cli/json.h"
#include "report/page.h"

enum { MOST_ROWS = 100, DIGITS = 5 };

/* A vector has a line for each axis; a moment in 2D has only the one about the plane's normal. */
typedef enum { SCALAR, VECTOR, MOMENT } Shape;

typedef struct {
    const char *key, *heading;
    Shape shape;
} Column;

static const Column BOUNDARY_COLUMNS[] = {{"area", "Area", SCALAR},
                                          {"flow_rate", "Flow rate", SCALAR},
                                          {"mean_pressure", "Mean pressure", SCALAR},
                                          {"force", "Force", VECTOR},
                                          {"pressure_force", "Pressure part", VECTOR},
                                          {"viscous_force", "Viscous part", VECTOR},
                                          {"coefficient", "Coefficient", VECTOR},
                                          {"moment", "Moment", MOMENT},
                                          {0}};
static const Column PROBE_COLUMNS[] = {{"at", "Position", VECTOR},
                                       {"velocity", "Velocity", VECTOR},
                                       {"pressure", "Pressure", SCALAR},
                                       {0}};

/* One that is lost in round-off beside the others is zero. */
static double clean_component(const json_t *row, const char *key, int axis) {
    const Vector all = {component_of(row, key, 0), component_of(row, key, 1),
                        component_of(row, key, 2)};
    return fabs(all[axis]) < 1e-12 * norm(all) ? 0 : all[axis];
}

static void write_cell(const Page *page, const json_t *row, const Column *column) {
    FILE *file = page->file;
    const bool turns_in_plane = column->shape == MOMENT && page->mesh.dimension == 2;
    const int first = turns_in_plane ? 2 : 0, end = turns_in_plane ? 3 : page->mesh.dimension;
    fputs("<td>", file);
    if (column->shape == SCALAR)
        html_number(file, number_of(row, column->key), DIGITS);
    for (int a = first; a < end && column->shape != SCALAR; a++) {
        html_number(file, clean_component(row, column->key, page->mesh.axes[a]), DIGITS);
        fprintf(file, " <small>%c</small>%s", 'x' + page->mesh.axes[a], a + 1 < end ? "<br>" : "");
    }
    fputs("</td>", file);
}

static void write_table(const Page *page, const char *key, const char *title,
                        const Column *columns) {
    FILE *file = page->file;
    json_t *row, *rows = json_object_get(page->results->summary, key);
    if (json_object_size(rows) == 0)
        return;
    fprintf(file, "<h2>%s</h2>\n<div class=\"scroll\"><table>\n<thead><tr><th>Name</th>", title);
    for (const Column *column = columns; column->key; column++)
        fprintf(file, "<th>%s</th>", column->heading);
    fputs("</tr></thead>\n", file);
    int count = 0;
    const char *name;
    json_object_foreach(rows, name, row) {
        if (count++ == MOST_ROWS)
            break;
        fputs("<tr><th>", file);
        html_text(file, name, NAME_BYTES);
        fputs("</th>", file);
        for (const Column *column = columns; column->key; column++)
            write_cell(page, row, column);
        fputs("</tr>\n", file);
    }
    fputs("</table></div>\n", file);
    html_rest(file, json_object_size(rows), MOST_ROWS, key, SUMMARY_FILE);
}

static void write_reference(const Page *page) {
    FILE *file = page->file;
    const Reference *given = &page->results->spec->reference;
    const json_t *used = json_object_get(page->results->summary, "reference");
    const char *fallback = " (default)";
    fprintf(
        file,
        "<p class=\"aside\">Reference values: velocity %g%s, area %g%s, length %g%s, density %g."
        " A coefficient is force / (density × velocity² × area / 2). Moments are about ",
        number_of(used, "velocity"), given->velocity > 0 ? "" : fallback, number_of(used, "area"),
        given->area > 0 ? "" : fallback, number_of(used, "length"),
        given->length > 0 ? "" : fallback, number_of(used, "density"));
    html_vector(page, used, "centre");
    if (given->section) {
        fputs(", and Cd is along ", file);
        html_vector(page, used, "direction");
    }
    fprintf(file,
            ". Forces are those of the fluid on the boundary, and flow rates are positive "
            "outward%s.</p>\n",
            page->mesh.dimension == 2 ? "; all is for each unit of depth" : "");
}

void write_tables(const Page *page) {
    write_table(page, "boundaries", "Boundaries", BOUNDARY_COLUMNS);
    write_reference(page);
    write_table(page, "probes", "Probes", PROBE_COLUMNS);
}

static void write_errors(FILE *file, json_t *errors) {
    const char *name, *lead = "<tr><th>L2 errors</th><td>";
    const json_t *value;
    json_object_foreach(errors, name, value) {
        fprintf(file, "%s%s ", lead, name);
        html_number(file, number_of(errors, name), DIGITS);
        lead = ", ";
    }
    fputs("</td></tr>\n", file);
}

void write_run_facts(const Page *page) {
    FILE *file = page->file;
    const fcfv_problem *problem = &page->results->spec->problem;
    const fcfv_summary solve = fcfv_solver_summary(page->results->solver);
    fputs("<h2>The run</h2>\n<table class=\"facts\">\n", file);
    fprintf(file, "<tr><th>Model</th><td>%s equations, %s scheme; L = %g, U = %g</td></tr>\n",
            EQUATIONS_NAMES[problem->equations], SCHEME_NAMES[problem->scheme], solve.length,
            solve.velocity);
    fprintf(file, "<tr><th>Fluid</th><td>kinematic viscosity %g, density %g</td></tr>\n",
            problem->kinematic_viscosity, problem->density);
    fprintf(file, "<tr><th>Mesh</th><td>%dD, %d cells, %d faces, %lld unknowns</td></tr>\n",
            page->mesh.dimension, page->mesh.cells, page->mesh.faces, (long long)solve.unknowns);
    fprintf(file,
            "<tr><th>Solver</th><td>fcfv %s, %s, %d thread%s; peak memory %.0f MB</td></tr>\n",
            fcfv_version(), LINEAR_NAMES[solve.linear], solve.threads,
            solve.threads == 1 ? "" : "s", number_of(page->results->summary, "peak_mb"));
    json_t *errors = json_object_get(page->results->summary, "errors");
    if (errors)
        write_errors(file, errors);
    fputs("</table>\n", file);
}
