/* The end of a run: its chief results, and then the table of every boundary. */
#include <string.h>

#include "cli/console.h"
#include "cli/results/summary.h"
#include "report/chief.h"
#include "report/figure.h"
#include "report/scalars.h"
#include "report/zones.h"

enum { COEFFICIENT_DIGITS = 4 }; /* where no bar tells */

static Figure figure_in(const Results *results, const Record *record, int place) {
    return figure_of(&record->quantity[place], &results->mesh_info, FIGURE_DIGITS);
}

static Figure point_figure(const Results *results, const Vector point) {
    const NamedQuantity position = quantity_vector(NULL, NULL, QUANTITY_POSITION, point);
    return figure_of(&position, &results->mesh_info, FIGURE_DIGITS);
}

/* ---- The chief results ---- */

static void print_drag(const Record *loads, const Results *results) {
    const fcfv_mesh_info *mesh = &results->mesh_info;
    console_print(stdout, "%s: Cd = %s along %s", loads->name,
                  figure_of(&loads->quantity[LOAD_DRAG], mesh, COEFFICIENT_DIGITS).text,
                  point_figure(results, results->spec->reference.direction.item).text);
    if (record_has(loads, LOAD_LIFT))
        printf(", Cl = %s", figure_of(&loads->quantity[LOAD_LIFT], mesh, COEFFICIENT_DIGITS).text);
    if (results->spec->reference.velocity == 0)
        printf("; the speed %.6g was guessed: set velocity in [reference]",
               results->scales.velocity);
    printf("\n");
}

static void print_chief_loads(const Results *results) {
    const Records *boundaries = &results->boundaries;
    for (int b = 0; b < boundaries->count; b++)
        if (record_has(&boundaries->record[b], LOAD_DRAG))
            print_drag(&boundaries->record[b], results);
    if (results->outlet)
        console_print(stdout, "%s to %s: pressure drop = %s, flow rate = %s\n",
                      results->inlet->name, results->outlet->name,
                      figure_in(results, &results->overall, OVERALL_PRESSURE_DROP).text,
                      figure_in(results, results->outlet, LOAD_FLOW_RATE).text);
    ChiefLoad loads[MOST_CHIEF_LOADS];
    const int count = chief_loads(results, loads);
    for (const ChiefLoad *load = loads; load < loads + count; load++)
        console_print(stdout, "%s%s: %s = %s\n", load->is_zone ? "zone " : "", load->name,
                      load->quantity->name,
                      figure_of(load->quantity, &results->mesh_info, FIGURE_DIGITS).text);
}

static void print_chief_scalars(const Results *results, const ScalarResults *scalar) {
    ChiefScalar chief[MOST_CHIEF_SCALARS];
    const int count = chief_scalars(results, scalar, chief);
    for (const ChiefScalar *own = chief; own < chief + count; own++)
        console_print(stdout, "%s: %s of %s = %s\n", own->boundary->name, own->quantity->name,
                      scalar->name, figure_of(own->quantity, NULL, FIGURE_DIGITS).text);
}

static void print_probe(const Record *probe, const Results *results) {
    console_print(stdout, "probe %s at %s", probe->name,
                  figure_in(results, probe, PROBE_POSITION).text);
    for (int place = PROBE_FIELDS; place < probe->count; place++)
        console_print(stdout, "%s%s %s", place == PROBE_FIELDS ? ": " : ", ",
                      probe->quantity[place].name, figure_in(results, probe, place).text);
    printf("\n");
}

static void print_errors(const Record *errors) {
    for (int place = 0, count = 0; place < errors->count; place++)
        if (record_has(errors, place))
            console_print(stdout, "%s%s %.5g",
                          count++ ? ", " : "L2 errors: ", errors->quantity[place].name,
                          record_scalar(errors, place));
    printf("\n");
}

/* Warnings go to standard error, so those who keep only the results are told here. */
static void print_verdict(const Results *results) {
    if (record_has(&results->estimate, ESTIMATE_ACCURACY))
        printf("The accuracy of %g %% is %s, with the %s.\n",
               100 * record_scalar(&results->estimate, ESTIMATE_ACCURACY),
               results->met ? "met" : "NOT met", scheme_title(results->solver).text);
    if (is_doubtful(results))
        printf("These numbers are doubtful; the warning says why, and what to do.\n");
}

/* ---- The table ---- */

/* Its numbers keep their digits, so that the columns line up. */
static void print_row(const char *label, const NamedQuantity *vector, const fcfv_mesh_info *mesh) {
    const ShownAxes shown = shown_axes(vector, mesh);
    const bool turns_in_plane =
        vector->kind == QUANTITY_MOMENT && mesh->dimension == 2 && !vector->shown;
    if (turns_in_plane)
        printf("  %s about %c  ", label, 'x' + shown.axis[0]);
    else
        printf("  %-16s", label);
    for (int a = 0; a < shown.count; a++)
        printf(" %13.6g", without_noise(vector, shown.axis[a]));
    const Figure bar = figure_of_bar(vector);
    printf("%*s%s\n", !*bar.text ? 0 : turns_in_plane ? 17 : 3, "", bar.text);
}

static void print_boundary(const Record *loads, const Results *results) {
    const fcfv_mesh_info *mesh = &results->mesh_info;
    console_print(stdout, "%s: area %.6g, flow rate %s, mean pressure %s\n", loads->name,
                  record_scalar(loads, LOAD_AREA), figure_in(results, loads, LOAD_FLOW_RATE).text,
                  figure_in(results, loads, LOAD_MEAN_PRESSURE).text);
    print_row("force", &loads->quantity[LOAD_FORCE], mesh);
    print_row("  pressure part", &loads->quantity[LOAD_PRESSURE_FORCE], mesh);
    print_row("  viscous part", &loads->quantity[LOAD_VISCOUS_FORCE], mesh);
    print_row("coefficient", &loads->quantity[LOAD_COEFFICIENT], mesh);
    print_row("moment", &loads->quantity[LOAD_MOMENT], mesh);
}

static void print_zone(const Record *zone, const fcfv_mesh_info *mesh) {
    console_print(stdout, "zone %s: volume %.6g\n", zone->name, record_scalar(zone, ZONE_VOLUME));
    print_row("force", &zone->quantity[ZONE_FORCE], mesh);
}

static void print_list(const char *lead, const Record *record, const Results *results) {
    console_print(stdout, "  %s", lead);
    for (int place = 0; place < record->count; place++)
        if (record_has(record, place))
            console_print(stdout, "%s%s %s", place ? ", " : ": ", record->quantity[place].name,
                          figure_in(results, record, place).text);
    printf("\n");
}

static void print_scalar(const Results *results, const ScalarResults *scalar) {
    console_print(stdout, "\nScalar %s, with fluxes positive outward\n", scalar->name);
    for (int b = 0; b < scalar->boundaries.count; b++)
        print_list(scalar->boundaries.record[b].name, &scalar->boundaries.record[b], results);
    print_list("the whole domain", &scalar->whole, results);
}

static void print_scale(const char *name, double used, double given) {
    printf("%s %.6g%s, ", name, used, given > 0 ? "" : " (default)");
}

static void print_reference(const Results *results) {
    const Reference *given = &results->spec->reference;
    const ReferenceScales *used = &results->scales;
    printf("\nReference ");
    print_scale("velocity", used->velocity, given->velocity);
    print_scale("area", used->area, given->area);
    printf("density %.6g, ", results->spec->problem.density);
    print_scale("length", used->length, given->length);
    printf("Re %.4g\nMoments are about %s; flow rates are positive outward%s.\n", used->reynolds,
           point_figure(results, given->centre.item).text, extent_remark(results));
}

/* The rest of the table is about the last state alone. */
static void print_statistics(const Signals *signals) {
    for (int c = 0; signals->has_statistics && c < signals->count; c++) {
        const Signal *own = &signals->signal[c];
        const char *dot = strrchr(own->name, '.');
        if (strcmp(dot, ".cd") == 0 || strcmp(dot, ".cl") == 0)
            console_print(stdout, "%s from t = %g: mean %.5g, from %.5g to %.5g, frequency %.5g\n",
                          own->name, signals->averaged_from, own->mean, own->min, own->max,
                          own->frequency);
    }
    printf("At t = %.9g:\n", signals->end);
}

void summary_print(const Results *results) {
    const fcfv_mesh_info *mesh = &results->mesh_info;
    if (results->signals)
        print_statistics(results->signals);
    for (int s = 0; s < results->scalar_count; s++)
        print_chief_scalars(results, &results->scalars[s]);
    print_chief_loads(results);
    for (int p = 0; p < results->probes.count; p++)
        print_probe(&results->probes.record[p], results);
    if (results->errors.count > 0)
        print_errors(&results->errors);
    print_verdict(results);

    printf("\n%18s", "");
    for (int a = 0; a < mesh->dimension; a++)
        if (!is_revolved(results) || mesh->axes[a] == results->spec->mesh.axis)
            printf(" %13c", 'x' + mesh->axes[a]);
    printf("\n");
    for (int b = 0; b < results->boundaries.count; b++)
        print_boundary(&results->boundaries.record[b], results);
    for (int z = 0; z < results->zones.count; z++)
        print_zone(&results->zones.record[z], mesh);
    for (int s = 0; s < results->scalar_count; s++)
        print_scalar(results, &results->scalars[s]);
    print_reference(results);
}
