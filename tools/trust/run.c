/* Finds a run's quantities in its summary.json, and their answers in the lists. */
#include <jansson.h>
#include <limits.h>
#include <math.h>
#include <stdio.h>
#include <stdlib.h>
#include <string.h>

#include "trust.h"

static const char DOUBTFUL[] = "the answer is doubtful";
static const char MINUS[] = " - ";

/* A number, or a vector, with its bar. */
typedef struct {
    double value[3], bar;
    bool is_vector;
} Reading;

static double number_or_nan(const json_t *value) {
    return json_is_number(value) ? json_number_value(value) : NAN;
}

static double length(const double vector[3]) {
    return hypot(hypot(vector[0], vector[1]), vector[2]);
}

/* A coefficient's bar is that of its force, scaled as it is. */
static double bar_of(const json_t *summary, const json_t *place, const char *key) {
    const json_t *bars = json_object_get(place, "error");
    if (strcmp(key, "coefficient") != 0)
        return number_or_nan(json_object_get(bars, key));
    double density = NAN, velocity = NAN, area = NAN;
    json_unpack(json_object_get(summary, "reference"), "{sFsFsF}", "density", &density, "velocity",
                &velocity, "area", &area);
    return number_or_nan(json_object_get(bars, "force")) /
           (density * velocity * velocity * area / 2);
}

/* Reads the term that `text` starts with, such as wall.force or wall.force_x. */
static fcfv_status read_term(const json_t *summary, const char *text, Reading *reading,
                             fcfv_error *error) {
    char name[64], key[64];
    if (sscanf(text, "%63[^.].%63s", name, key) != 2)
        return FAIL(error, FCFV_BAD_INPUT, "'%s' is not NAME.KEY", text);
    int axis = -1;
    char *suffix = strrchr(key, '_');
    if (suffix && strlen(suffix) == 2) {
        axis = suffix[1] - 'x';
        *suffix = '\0';
    }
    const json_t *place = json_object_get(json_object_get(summary, "boundaries"), name);
    if (!place)
        place = json_object_get(json_object_get(summary, "probes"), name);
    const json_t *value = json_object_get(place, key);
    if (axis >= 0)
        value = json_array_get(value, (size_t)axis);
    *reading = (Reading){.bar = bar_of(summary, place, key), .is_vector = json_is_array(value)};
    for (size_t i = 0; i < (reading->is_vector ? 3 : 1); i++)
        reading->value[i] = number_or_nan(reading->is_vector ? json_array_get(value, i) : value);
    if (isnan(length(reading->value)))
        return FAIL(error, FCFV_BAD_INPUT, "the summary has no %s", text);
    return FCFV_OK;
}

/* The bar of a difference is the sum of its terms' bars. */
static fcfv_status read_difference(const json_t *summary, const char *text, Reading *reading,
                                   fcfv_error *error) {
    TRY(read_term(summary, text, reading, error));
    const char *minus = strstr(text, MINUS);
    if (minus) {
        Reading other;
        TRY(read_term(summary, minus + strlen(MINUS), &other, error));
        for (int i = 0; i < 3; i++)
            reading->value[i] -= other.value[i];
        reading->bar += other.bar;
    }
    return FCFV_OK;
}

static fcfv_status read_quantity(const json_t *summary, const Csv *answers, int row,
                                 Quantity *quantity, fcfv_error *error) {
    const char *name = NULL, *numbers = NULL, *scale = NULL;
    TRY(csv_get_text(answers, row, "quantity", &name, error));
    TRY(csv_get_text(answers, row, "reference", &numbers, error));
    TRY(csv_get_text(answers, row, "scale", &scale, error));
    TRY(csv_get_number(answers, row, "uncertainty", &quantity->uncertainty, error));
    Reading ours;
    TRY(read_difference(summary, name, &ours, error));
    double reference[3], difference[3];
    for (int i = 0; i < 3; i++) {
        char *end = NULL;
        reference[i] = strtod(numbers, &end); /* zero after the last */
        difference[i] = ours.value[i] - reference[i];
        numbers = end;
    }
    quantity->name = name;
    quantity->value = ours.is_vector ? length(ours.value) : ours.value[0];
    quantity->reference = ours.is_vector ? length(reference) : reference[0];
    quantity->error = length(difference);
    quantity->scale = *scale ? strtod(scale, NULL) : length(reference);
    quantity->bar = ours.bar;
    quantity->force_or_drop =
        strstr(name, ".force") || strstr(name, ".coefficient") || strstr(name, MINUS);
    return FCFV_OK;
}

static bool has_guard_warning(const json_t *summary) {
    const json_t *warnings = json_object_get(summary, "warnings");
    for (size_t i = 0; i < json_array_size(warnings); i++) {
        const char *text = json_string_value(json_array_get(warnings, i));
        if (text && strncmp(text, DOUBTFUL, strlen(DOUBTFUL)) == 0)
            return true;
    }
    return false;
}

static fcfv_status read_summary(Pool *pool, const Lists *lists, json_t *summary, Run *run,
                                fcfv_error *error) {
    const char *flow = NULL, *kind = NULL, *scheme = NULL;
    const int row = csv_find(&lists->cases, run->name);
    TRY(csv_get_text(&lists->cases, row, "flow", &flow, error));
    TRY(csv_get_text(&lists->cases, row, "kind", &kind, error));
    run->exact = strcmp(kind, "exact") == 0;
    run->smooth = strcmp(kind, "corners") != 0;

    if (json_unpack(summary, "{sssisi}", "scheme", &scheme, "degree", &run->degree, "cells",
                    &run->cells) != 0)
        return FAIL(error, FCFV_BAD_INPUT, "the summary lacks its scheme, degree or cells");
    run->scheme = pool_string(pool, scheme, strlen(scheme));
    TRY(pool_check(pool, error));
    const json_t *estimate = json_object_get(summary, "estimate");
    run->roughness = number_or_nan(json_object_get(estimate, "roughness"));
    run->doubt = number_or_nan(json_object_get(estimate, "doubt"));
    run->warned = has_guard_warning(summary);
    run->converged = json_is_true(json_object_get(summary, "converged"));
    if (!run->converged)
        return FCFV_OK;

    for (int i = 0; i < lists->answers.rows; i++) {
        if (strcmp(csv_field(&lists->answers, i, 0), flow) != 0)
            continue;
        if (run->count == MAX_QUANTITIES)
            return FAIL(error, FCFV_BAD_INPUT, "%s has over %d answers", flow, MAX_QUANTITIES);
        TRY(read_quantity(summary, &lists->answers, i, &run->quantities[run->count++], error));
    }
    return run->count ? FCFV_OK : FAIL(error, FCFV_BAD_INPUT, "%s has no answer", flow);
}

fcfv_status run_read(Pool *pool, const Lists *lists, const char *folder, Run *run,
                     fcfv_error *error) {
    const char *slash = strrchr(folder, '/'), *name = slash ? slash + 1 : folder;
    *run = (Run){.name = pool_string(pool, name, strcspn(name, "."))};
    TRY(pool_check(pool, error));
    char path[PATH_MAX];
    snprintf(path, sizeof path, "%s/summary.json", folder);
    json_error_t problem;
    json_t *summary = json_load_file(path, 0, &problem);
    const fcfv_status status = summary ? read_summary(pool, lists, summary, run, error)
                                       : FAIL(error, FCFV_BAD_INPUT, "%s", problem.text);
    json_decref(summary);
    if (status != FCFV_OK)
        error_prefix(error, "%s", folder);
    return status;
}
