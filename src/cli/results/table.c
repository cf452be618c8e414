/* The closing table of a run. */
#include "cli/console.h"
#include "cli/results/summary.h"

static void print_row(const char *label, const Vector vector, const fcfv_mesh_info *mesh) {
    printf("  %-16s", label);
    for (int a = 0; a < mesh->dimension; a++)
        printf(" %13.6g", vector[mesh->axes[a]]);
    printf("\n");
}

static void print_point(const Vector point, const fcfv_mesh_info *mesh) {
    for (int a = 0; a < mesh->dimension; a++)
        printf("%s%.6g", a ? ", " : "(", point[mesh->axes[a]] + 0.0); /* -0 + 0 is 0 */
    printf(")");
}

static void print_boundary(const Record *loads, const fcfv_mesh_info *mesh) {
    console_print(stdout, "%s: area %.6g, flow rate %.6g, mean pressure %.6g\n", loads->name,
                  record_scalar(loads, LOAD_AREA), record_scalar(loads, LOAD_FLOW_RATE),
                  record_scalar(loads, LOAD_MEAN_PRESSURE));
    print_row("force", record_vector(loads, LOAD_FORCE), mesh);
    print_row("  pressure part", record_vector(loads, LOAD_PRESSURE_FORCE), mesh);
    print_row("  viscous part", record_vector(loads, LOAD_VISCOUS_FORCE), mesh);
    print_row("coefficient", record_vector(loads, LOAD_COEFFICIENT), mesh);
    const double *moment = record_vector(loads, LOAD_MOMENT);
    if (mesh->dimension == 3)
        print_row("moment", moment, mesh);
    else
        printf("  moment about %c   %13.6g\n", 'x' + mesh->axes[2], moment[mesh->axes[2]]);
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
    printf("Re %.4g\nMoments are about ", used->reynolds);
    print_point(given->centre.item, &results->mesh_info);
    printf("; flow rates are positive outward%s.\n",
           results->mesh_info.dimension == 2 ? "; all is for each unit of depth" : "");
}

static void print_drag(const Record *loads, const Results *results) {
    console_print(stdout, "%s: Cd = %#.4g along ", loads->name, record_scalar(loads, LOAD_DRAG));
    print_point(results->spec->reference.direction.item, &results->mesh_info);
    if (record_has(loads, LOAD_LIFT))
        printf(", Cl = %#.4g", record_scalar(loads, LOAD_LIFT));
    if (results->spec->reference.velocity == 0)
        printf("; the speed %.6g was guessed: set velocity in [reference]",
               results->scales.velocity);
    printf("\n");
}

static void print_probe(const Record *probe, const fcfv_mesh_info *mesh) {
    console_print(stdout, "probe %s at ", probe->name);
    print_point(record_vector(probe, PROBE_POSITION), mesh);
    for (int place = PROBE_FIELDS; place < probe->count; place++) {
        const NamedQuantity *field = &probe->quantity[place];
        console_print(stdout, "%s%s ", place == PROBE_FIELDS ? ": " : ", ", field->name);
        if (field->kind == QUANTITY_SCALAR)
            printf("%.6g", field->value[0]);
        else
            print_point(field->value, mesh);
    }
    printf("\n");
}

static void print_errors(const Record *errors) {
    for (int place = 0; place < errors->count; place++)
        if (record_has(errors, place))
            printf("%s%s %.5g", place ? ", " : "L2 errors: ", errors->quantity[place].name,
                   record_scalar(errors, place));
    printf("\n");
}

void summary_print(const Results *results) {
    const fcfv_mesh_info *mesh = &results->mesh_info;
    const Records *boundaries = &results->boundaries;
    printf("%18s", "");
    for (int a = 0; a < mesh->dimension; a++)
        printf(" %13c", 'x' + mesh->axes[a]);
    printf("\n");
    for (int b = 0; b < boundaries->count; b++)
        print_boundary(&boundaries->record[b], mesh);
    print_reference(results);
    for (int b = 0; b < boundaries->count; b++)
        if (record_has(&boundaries->record[b], LOAD_DRAG))
            print_drag(&boundaries->record[b], results);
    for (int p = 0; p < results->probes.count; p++)
        print_probe(&results->probes.record[p], mesh);
    if (results->errors.count > 0)
        print_errors(&results->errors);
}
