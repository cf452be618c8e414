/* The closing table of a run. */
#include <string.h>

#include "base/numeric.h"
#include "cli/console.h"
#include "cli/json.h"
#include "cli/results/summary.h"

/* The axes that a force or a velocity has, and in 2D the one that a moment has. */
typedef struct {
    int dimension, axis[3];
} Columns;

static void print_row(const char *label, const json_t *object, const char *key,
                      const Columns *columns) {
    printf("  %-16s", label);
    for (int c = 0; c < columns->dimension; c++)
        printf(" %13.6g", component_of(object, key, columns->axis[c]));
    printf("\n");
}

static void print_point(const json_t *object, const char *key, const Columns *columns) {
    for (int c = 0; c < columns->dimension; c++)
        printf("%s%.6g", c ? ", " : "(", component_of(object, key, columns->axis[c]));
    printf(")");
}

static void print_boundary(const char *name, const json_t *loads, const Columns *columns) {
    console_print(stdout, "%s: area %.6g, flow rate %.6g, mean pressure %.6g\n", name,
                  number_of(loads, "area"), number_of(loads, "flow_rate"),
                  number_of(loads, "mean_pressure"));
    print_row("force", loads, "force", columns);
    print_row("  pressure part", loads, "pressure_force", columns);
    print_row("  viscous part", loads, "viscous_force", columns);
    print_row("coefficient", loads, "coefficient", columns);
    if (columns->dimension == 3)
        print_row("moment", loads, "moment", columns);
    else
        printf("  moment about %c   %13.6g\n", 'x' + columns->axis[2],
               component_of(loads, "moment", columns->axis[2]));
}

static void print_scale(const json_t *reference, const char *key) {
    const json_t *defaults = json_object_get(reference, "defaults");
    bool is_default = false;
    for (size_t d = 0; d < json_array_size(defaults); d++)
        is_default |= strcmp(json_string_value(json_array_get(defaults, d)), key) == 0;
    printf("%s %.6g%s, ", key, number_of(reference, key), is_default ? " (default)" : "");
}

static void print_reference(const json_t *summary, const Columns *columns) {
    const json_t *reference = json_object_get(summary, "reference");
    printf("\nReference ");
    print_scale(reference, "velocity");
    print_scale(reference, "area");
    print_scale(reference, "density");
    print_scale(reference, "length");
    printf("Re %.4g\nMoments are about ", number_of(summary, "reynolds"));
    print_point(reference, "centre", columns);
    printf("; flow rates are positive outward%s.\n",
           columns->dimension == 2 ? "; all is for each unit of depth" : "");
}

static void print_drag(const char *name, const json_t *loads, const json_t *summary,
                       const Columns *columns) {
    console_print(stdout, "%s: Cd = %#.4g along ", name, number_of(loads, "cd"));
    print_point(json_object_get(summary, "reference"), "direction", columns);
    if (columns->dimension == 2)
        printf(", Cl = %#.4g", number_of(loads, "cl"));
    printf("\n");
}

static void print_probe(const char *name, const json_t *probe, const Columns *columns) {
    console_print(stdout, "probe %s at ", name);
    print_point(probe, "at", columns);
    printf(": velocity ");
    print_point(probe, "velocity", columns);
    printf(", pressure %.6g\n", number_of(probe, "pressure"));
}

static void print_errors(json_t *errors) {
    const char *name, *lead = "L2 errors: ";
    const json_t *value;
    json_object_foreach(errors, name, value) {
        printf("%s%s %.5g", lead, name, number_of(errors, name));
        lead = ", ";
    }
    printf("\n");
}

void summary_print(const json_t *summary) {
    Columns columns = {.dimension = (int)number_of(summary, "dimension")};
    for (int c = 0; c < 3; c++)
        columns.axis[c] = (int)component_of(summary, "axes", c);
    printf("%18s", "");
    for (int c = 0; c < columns.dimension; c++)
        printf(" %13c", 'x' + columns.axis[c]);
    printf("\n");

    const char *name;
    json_t *entry, *boundaries = json_object_get(summary, "boundaries");
    json_object_foreach(boundaries, name, entry) {
        print_boundary(name, entry, &columns);
    }
    print_reference(summary, &columns);
    json_object_foreach(boundaries, name, entry) {
        if (json_object_get(entry, "cd"))
            print_drag(name, entry, summary, &columns);
    }
    json_object_foreach(json_object_get(summary, "probes"), name, entry) {
        print_probe(name, entry, &columns);
    }
    if (json_object_get(summary, "errors"))
        print_errors(json_object_get(summary, "errors"));
}
