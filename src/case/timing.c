#include "case/timing.h"

#include <string.h>

#include "base/numeric.h"
#include "case/mesh_source.h"
#include "case/section.h"
#include "case/values.h"

fcfv_status timing_read_tables(Case *spec, int count, fcfv_error *error) {
    Scope *scope = &spec->scope;
    scope->tables = NEW(&spec->pool, Table, count);
    TRY(pool_check(&spec->pool, error));
    for (const Section *section = spec->ini.sections; section; section = section->next) {
        if (strcasecmp(section->kind, SCHEMAS[SECTION_TABLE].kind) != 0)
            continue;
        Table *table = &scope->tables[scope->table_count];
        table->section = section;
        TRY(section_read(scope, &SCHEMAS[SECTION_TABLE], section, table, error));
        fcfv_status status = scope_check_table_name(scope, section->name, error);
        if (status == FCFV_OK)
            status = table_read(&spec->pool, locate_file(&spec->ini, table->file), table, error);
        if (status != FCFV_OK) {
            error_prefix(error, "%s", section->origin);
            return status;
        }
        scope->table_count++;
    }
    return FCFV_OK;
}

static fcfv_status check_initial(const Timing *time, fcfv_error *error) {
    for (int a = 0; a < 3 && time->starts_steady; a++)
        if (time->initial.component[a])
            return REFUSE(time->initial.component[a]->entry, error,
                          "give either a velocity or steady = yes, not both");
    return FCFV_OK;
}

fcfv_status timing_complete(Case *spec, fcfv_error *error) {
    Timing *time = &spec->time;
    if (!time->section)
        return FCFV_OK;
    const Entry *from = ini_find(time->section, "average_from");
    if (time->end <= time->start)
        return REFUSE(ini_find(time->section, "end"), error, "it must be after the start, %g",
                      time->start);
    time->average_from = from ? fmax(time->average_from, time->start) : time->start;
    const double interval = fmax(time->write_every, time->step);
    if (time->write_every > 0 && time->end - time->start > MAX_FRAMES * interval)
        return REFUSE(ini_find(time->section, "write_every"), error,
                      "a run may write its fields at most %d times", MAX_FRAMES);
    return check_initial(time, error);
}

static void evaluate_in_time(void *context, double time, int count, const double *points,
                             double *values) {
    const Field *field = context;
    for (int a = 0; a < 3; a++) {
        Expression *own = field->component[a];
        if (!own)
            continue;
        *own->time = time;
        for (int i = 0; i < count; i++)
            values[3 * i + a] =
                i == 0 || own->in_space ? expression_at(own, points + 3 * i) : values[a];
    }
}

static double amplitude_of(void *context, double time) {
    Expression *own = context;
    *own->time = time;
    return expression_at(own, (Vector){0});
}

/* One component that is the same everywhere is the amplitude of a constant. */
static fcfv_status follow_field(fcfv_solver *solver, int which, Field *field, fcfv_data *data,
                                fcfv_error *error) {
    int present = 0, varying = -1;
    for (int a = 0; a < 3; a++) {
        const Expression *own = field->component[a];
        present += own && (own->parser || own->value != 0);
        varying = own && own->in_time ? a : varying;
    }
    if (varying < 0)
        return FCFV_OK;
    if (present > 1 || field->component[varying]->in_space)
        return fcfv_solver_vary(solver, which, evaluate_in_time, field, error);
    *data = (fcfv_data){0};
    data->constant[varying] = 1;
    return fcfv_solver_modulate(solver, which, amplitude_of, field->component[varying], error);
}

static fcfv_status configure(const Timing *time, fcfv_solver *solver, fcfv_error *error) {
    const struct {
        const char *key, *name;
        double value;
    } settings[] = {{"step", "time_step", time->step},
                    {"tolerance", "time_tolerance", time->tolerance},
                    {"order", "time_order", time->order},
                    {"average_from", "average_from", time->average_from}};
    for (int s = 0; s < COUNT(settings); s++) {
        const Entry *entry = ini_find(time->section, settings[s].key);
        const fcfv_status status =
            fcfv_solver_set(solver, settings[s].name, entry ? settings[s].value : NAN, error);
        if (status != FCFV_OK && entry)
            error_prefix(error, "%s", entry->origin);
        TRY(status);
    }
    return FCFV_OK;
}

fcfv_status timing_set_up(Case *spec, fcfv_solver *solver, fcfv_error *error) {
    Timing *time = &spec->time;
    fcfv_problem problem = spec->problem;
    fcfv_condition *conditions = NEW(&spec->pool, fcfv_condition, spec->boundary_count);
    TRY(pool_check(&spec->pool, error));
    TRY(configure(time, solver, error));
    for (int b = 0; b < spec->boundary_count; b++) {
        conditions[b] = problem.conditions[b];
        TRY(follow_field(solver, b, boundary_field(&spec->boundaries[b]), &conditions[b].data,
                         error));
    }
    problem.conditions = conditions;
    TRY(follow_field(solver, FCFV_BODY_FORCE, &spec->body_force, &problem.body_force, error));
    if (time->initial_section)
        TRY(fcfv_solver_vary(solver, FCFV_INITIAL_VELOCITY, evaluate_in_time, &time->initial,
                             error));
    return fcfv_solver_setup_unsteady(solver, &problem, time->start, time->end, error);
}
