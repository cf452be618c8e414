/* The results' numbers, as tables. */
#include "case/keys.h"
#include "report/figure.h"
#include "report/page.h"

enum { MOST_ROWS = 100, DIGITS = 5 };

/* A line for each axis. */
static void write_components(const Page *page, const NamedQuantity *vector) {
    const ShownAxes shown = shown_axes(vector, &page->mesh);
    for (int a = 0; a < shown.count; a++) {
        const int axis = shown.axis[a];
        html_number(page->file, without_noise(vector, axis), DIGITS);
        fprintf(page->file, " <small>%c</small>%s", 'x' + axis, a + 1 < shown.count ? "<br>" : "");
    }
}

/* NULL if no row has a value to show in that place. */
static const char *heading_of(const Records *records, int place) {
    for (int r = 0; r < MIN(records->count, MOST_ROWS); r++)
        if (records->record[r].quantity[place].heading)
            return records->record[r].quantity[place].heading;
    return NULL;
}

static void write_headings(FILE *file, const Records *records) {
    fputs("<thead><tr><th>Name</th>", file);
    for (int place = 0; place < records->record[0].count; place++)
        if (heading_of(records, place)) {
            fputs("<th>", file);
            html_text(file, heading_of(records, place), NAME_BYTES);
            fputs("</th>", file);
        }
    fputs("</tr></thead>\n", file);
}

static void write_row(const Page *page, const Records *records, const Record *record) {
    FILE *file = page->file;
    fputs("<tr><th>", file);
    html_text(file, record->name, NAME_BYTES);
    fputs("</th>", file);
    for (int place = 0; place < record->count; place++) {
        const NamedQuantity *quantity = &record->quantity[place];
        if (!quantity->heading) {
            fputs(heading_of(records, place) ? "<td></td>" : "", file);
            continue;
        }
        fputs("<td>", file);
        if (quantity->kind == QUANTITY_NUMBER)
            html_number(file, without_noise(quantity, 0), DIGITS);
        else
            write_components(page, quantity);
        const Figure bar = figure_of_bar(quantity);
        if (*bar.text)
            fprintf(file, "<br><small>%s</small>", bar.text);
        fputs("</td>", file);
    }
    fputs("</tr>\n", file);
}

static void write_table(const Page *page, const Records *records, const char *title,
                        const char *name, const char *things) {
    FILE *file = page->file;
    if (records->count == 0)
        return;
    fprintf(file, "<h2>%s", title);
    html_text(file, name, NAME_BYTES);
    fputs("</h2>\n<div class=\"scroll\"><table>\n", file);
    write_headings(file, records);
    for (int r = 0; r < MIN(records->count, MOST_ROWS); r++)
        write_row(page, records, &records->record[r]);
    fputs("</table></div>\n", file);
    html_rest(file, records->count, MOST_ROWS, things, SUMMARY_FILE);
}

static void write_reference(const Page *page) {
    FILE *file = page->file;
    const Reference *given = &page->results->spec->reference;
    const ReferenceScales *used = &page->results->scales;
    const char *fallback = " (default)";
    fprintf(
        file,
        "<p class=\"aside\">Reference values: velocity %g%s, area %g%s, length %g%s, density %g."
        " A coefficient is force / (density × velocity² × area / 2). Moments are about ",
        used->velocity, given->velocity > 0 ? "" : fallback, used->area,
        given->area > 0 ? "" : fallback, used->length, given->length > 0 ? "" : fallback,
        page->results->spec->problem.density);
    html_vector(page, given->centre.item);
    if (given->section) {
        fputs(", and Cd is along ", file);
        html_vector(page, given->direction.item);
    }
    fprintf(file,
            ". Forces are those of the fluid on the boundary, and flow rates are positive "
            "outward%s.</p>\n",
            extent_remark(page->results));
}

static void write_list(FILE *file, const Record *record) {
    for (int place = 0, count = 0; place < record->count; place++)
        if (record_has(record, place)) {
            fputs(count++ ? ", " : "", file);
            html_text(file, record->quantity[place].name, NAME_BYTES);
            fputc(' ', file);
            html_number(file, without_noise(&record->quantity[place], 0), DIGITS);
        }
}

static void write_scalar(const Page *page, const ScalarResults *scalar) {
    write_table(page, &scalar->boundaries, "Scalar ", scalar->name, "boundaries");
    fputs(
        "<p class=\"aside\">Bulk and deviation are weighted by the flow, or by area where there is "
        "none. Fluxes are totals, and positive outward. Over the whole domain: ",
        page->file);
    write_list(page->file, &scalar->whole);
    fputs(".</p>\n", page->file);
}

void write_tables(const Page *page) {
    write_table(page, &page->results->boundaries, "Boundaries", "", "boundaries");
    write_reference(page);
    write_table(page, &page->results->zones, "Porous zones", "", "zones");
    for (int s = 0; s < page->results->scalar_count; s++)
        write_scalar(page, &page->results->scalars[s]);
    write_table(page, &page->results->probes, "Probes", "", "probes");
}

static void write_figures(FILE *file, const char *heading, const Record *record) {
    fprintf(file, "<tr><th>%s</th><td>", heading);
    write_list(file, record);
    fputs("</td></tr>\n", file);
}

void write_run_facts(const Page *page) {
    FILE *file = page->file;
    const fcfv_problem *problem = &page->results->spec->problem;
    const fcfv_summary solve = page->results->solve;
    fputs("<h2>The run</h2>\n<table class=\"facts\">\n", file);
    fprintf(file, "<tr><th>Model</th><td>%s equations, %s; L = %g, U = %g</td></tr>\n",
            EQUATIONS_NAMES[problem->equations], scheme_title(page->results->solver).text,
            solve.length, solve.velocity);
    fprintf(file, "<tr><th>Fluid</th><td>kinematic viscosity %g%s, density %g</td></tr>\n",
            problem->kinematic_viscosity,
            page->results->spec->scope.viscosity_law ? " at the reference shear rate" : "",
            problem->density);
    fprintf(file, "<tr><th>Mesh</th><td>%dD%s, %d cells, %d faces, %lld unknowns</td></tr>\n",
            page->mesh.dimension, is_revolved(page->results) ? " axisymmetric" : "",
            page->mesh.cells, page->mesh.faces, (long long)solve.unknowns);
    fprintf(file,
            "<tr><th>Solver</th><td>fcfv %s, %s, %d thread%s; peak memory %.0f MB</td></tr>\n",
            fcfv_version(), LINEAR_NAMES[solve.linear], solve.threads,
            solve.threads == 1 ? "" : "s", page->results->costs.peak_mb);
    if (page->results->errors.count > 0)
        write_figures(file, "L2 errors", &page->results->errors);
    if (page->results->estimate.count > 0)
        write_figures(file, "Estimate", &page->results->estimate);
    fputs("</table>\n", file);
}
