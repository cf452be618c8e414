#include "case/case.h"

#include <string.h>

#include "base/numeric.h"
#include "case/file_name.h"
#include "case/mesh_source.h"
#include "case/partners.h"
#include "case/phrase.h"
#include "case/remarks.h"
#include "case/scalars.h"
#include "case/section.h"
#include "case/timing.h"
#include "case/values.h"

enum { DEFAULT_LINE_POINTS = 200 };

/* How many sections there are of each kind, and the last of them. */
typedef struct {
    int count[SECTION_KINDS];
    const Section *section[SECTION_KINDS];
} Census;

static fcfv_status take_census(const Ini *ini, Census *census, fcfv_error *error) {
    for (const Section *section = ini->sections; section; section = section->next) {
        SectionKind kind;
        TRY(section_identify(ini->pool, section, &kind, error));
        census->count[kind]++;
        census->section[kind] = section;
    }
    return FCFV_OK;
}

static fcfv_status define_constants(Scope *scope, const Section *constants, fcfv_error *error) {
    const fcfv_status status = constants ? scope_define(scope, constants, error) : FCFV_OK;
    if (status != FCFV_OK && scope->culprit)
        value_blame(scope->culprit, error);
    return status;
}

/* The structure that a section's values go into. */
static void *claim_structure(Case *spec, SectionKind kind, const Section *section) {
    switch (kind) {
    case SECTION_BOUNDARY:
        spec->boundaries[spec->boundary_count].section = section;
        return &spec->boundaries[spec->boundary_count++];
    case SECTION_PROBE:
        spec->probes[spec->probe_count].section = section;
        return &spec->probes[spec->probe_count++];
    case SECTION_ZONE:
        spec->zones[spec->zone_count].section = section;
        return &spec->zones[spec->zone_count++];
    case SECTION_LINE:
        spec->lines[spec->line_count] = (Line){.section = section, .points = DEFAULT_LINE_POINTS};
        return &spec->lines[spec->line_count++];
    default:
        return spec;
    }
}

static fcfv_status read_sections(Case *spec, const Census *census, fcfv_error *error) {
    spec->boundaries = NEW(&spec->pool, Boundary, census->count[SECTION_BOUNDARY]);
    spec->probes = NEW(&spec->pool, Probe, census->count[SECTION_PROBE]);
    spec->zones = NEW(&spec->pool, PorousZone, census->count[SECTION_ZONE]);
    spec->lines = NEW(&spec->pool, Line, census->count[SECTION_LINE]);
    TRY(pool_check(&spec->pool, error));
    spec->time.section = census->section[SECTION_TIME];
    spec->time.initial_section = census->section[SECTION_INITIAL];
    spec->scope.sections = spec->ini.sections;
    spec->scope.has_time = spec->time.section != NULL;
    TRY(define_constants(&spec->scope, census->section[SECTION_CONSTANTS], error));
    TRY(timing_read_tables(spec, census->count[SECTION_TABLE], error));
    Schema schemas[SECTION_KINDS];
    TRY(scalars_read(spec, census->count[SECTION_SCALAR], schemas, error));
    for (const Section *section = spec->ini.sections; section; section = section->next) {
        SectionKind kind;
        TRY(section_identify(&spec->pool, section, &kind, error));
        if (kind != SECTION_CONSTANTS && kind != SECTION_TABLE && kind != SECTION_SCALAR)
            TRY(section_read(&spec->scope, &schemas[kind], section,
                             claim_structure(spec, kind, section), error));
    }
    return FCFV_OK;
}

static fcfv_status complete_fluid(Case *spec, const Section *fluid, fcfv_error *error) {
    fcfv_problem *problem = &spec->problem;
    if (spec->viscosity > 0 && problem->density != 1)
        return REFUSE(ini_find(fluid, "viscosity"), error,
                      "with a density of %g this is ambiguous; write kinematic_viscosity or "
                      "dynamic_viscosity",
                      problem->density);
    if (spec->viscosity > 0)
        problem->kinematic_viscosity = spec->viscosity;
    if (spec->dynamic_viscosity > 0)
        problem->kinematic_viscosity = spec->dynamic_viscosity / problem->density;
    return FCFV_OK;
}

static void evaluate_field(void *context, const double x[3], double value[3]) {
    const Field *field = context;
    for (int i = 0; i < 3; i++)
        value[i] = expression_at(field->component[i], x);
}

fcfv_data field_data(Field *field) {
    fcfv_data data = {.context = field};
    for (int i = 0; i < 3; i++) {
        const Expression *component = field->component[i];
        if (component && component->parser)
            data.function = evaluate_field;
        else if (component)
            data.constant[i] = component->value;
    }
    return data;
}

static fcfv_condition make_condition(Boundary *boundary) {
    static const fcfv_condition_kind kinds[] = {
        [TYPE_WALL] = FCFV_WALL,         [TYPE_VELOCITY] = FCFV_VELOCITY,
        [TYPE_INLET] = FCFV_INLET_SPEED, [TYPE_OUTLET] = FCFV_OUTLET,
        [TYPE_PRESSURE] = FCFV_PRESSURE, [TYPE_SYMMETRY] = FCFV_SYMMETRY,
        [TYPE_SLIP] = FCFV_SYMMETRY,     [TYPE_AXIS] = FCFV_AXIS,
        [TYPE_TRACTION] = FCFV_TRACTION, [TYPE_PSEUDO_TRACTION] = FCFV_PSEUDO_TRACTION,
        [TYPE_PERIODIC] = FCFV_PERIODIC};
    const Section *section = boundary->section;
    fcfv_condition condition = {.boundary = section->is_default ? NULL : section->name,
                                .kind = kinds[boundary->type],
                                .data = field_data(boundary_field(boundary)),
                                .developed = boundary->developed,
                                .origin = section->origin};
    if (ini_find(section, "flow_rate"))
        condition.kind =
            boundary->type == TYPE_PERIODIC ? FCFV_PERIODIC_FLOW_RATE : FCFV_INLET_FLOW_RATE;
    if (boundary->is_partner)
        condition.kind = FCFV_PERIODIC_PARTNER;
    return condition;
}

static fcfv_status complete_problem(Case *spec, fcfv_error *error) {
    fcfv_condition *conditions = NEW(&spec->pool, fcfv_condition, spec->boundary_count);
    TRY(pool_check(&spec->pool, error));
    for (int b = 0; b < spec->boundary_count; b++) {
        conditions[b] = make_condition(&spec->boundaries[b]);
        const Expression *scalar = spec->boundaries[b].scalar.component[0];
        const bool is_number =
            conditions[b].kind == FCFV_INLET_FLOW_RATE || spec->boundaries[b].type == TYPE_PERIODIC;
        if (is_number && scalar && scalar->in_space)
            return REFUSE(scalar->entry, error,
                          "this must be one number, so it cannot depend on x, y or z");
    }
    spec->problem.conditions = conditions;
    spec->problem.condition_count = spec->boundary_count;
    spec->problem.body_force = field_data(&spec->body_force);
    return FCFV_OK;
}

/* Letter case does not tell two files apart on every disk. */
static fcfv_status name_line_files(Case *spec, fcfv_error *error) {
    for (Line *line = spec->lines; line < spec->lines + spec->line_count; line++) {
        line->file = phrase_of(&spec->pool, "%s.csv", file_name_from(line->section->name).text);
        TRY(pool_check(&spec->pool, error));
        if (spec->time.section && strcasecmp(line->file, HISTORY_FILE) == 0)
            return FAIL(error, FCFV_BAD_INPUT,
                        "%s: this line would be written over " HISTORY_FILE "; rename it",
                        line->section->origin);
        for (const Line *other = spec->lines; other < line; other++)
            if (strcasecmp(line->file, other->file) == 0)
                return FAIL(error, FCFV_BAD_INPUT,
                            "%s: this line and the one at %s would both be written to %s; rename "
                            "one",
                            line->section->origin, other->section->origin, line->file);
    }
    return FCFV_OK;
}

static fcfv_status interpret(Case *spec, const Text *text, fcfv_error *error) {
    Census census = {0};
    TRY(take_census(&spec->ini, &census, error));
    TRY(read_sections(spec, &census, error));
    const Section *mesh = census.section[SECTION_MESH], *fluid = census.section[SECTION_FLUID];
    if (!mesh || !fluid)
        return FAIL(error, FCFV_BAD_INPUT, "%s: the case needs a section %s", text->path,
                    mesh ? "[fluid], with kinematic_viscosity" : "[mesh], with file or generate");
    spec->mesh.origin = mesh->origin;
    spec->mesh_section = mesh;
    spec->model_section = census.section[SECTION_MODEL];
    spec->solver_section = census.section[SECTION_SOLVER];
    spec->has_exact = census.section[SECTION_EXACT] != NULL;
    spec->reference.section = census.section[SECTION_REFERENCE];
    TRY(mesh_source_complete(&spec->mesh, &spec->ini, error));
    TRY(complete_fluid(spec, fluid, error));
    TRY(add_partners(spec, error));
    TRY(complete_problem(spec, error));
    TRY(timing_complete(spec, error));
    TRY(scalars_complete(spec, census.section[SECTION_EXACT], error));
    TRY(name_line_files(spec, error));
    spec->remarks = case_remarks(spec, text);
    spec->text = ini_render(&spec->ini);
    return pool_check(&spec->pool, error);
}

/* Line by line, so that one stray byte does not garble the accents of a whole UTF-8 file. */
static const char *as_utf8(Pool *pool, const Text *text) {
    Phrase whole = {.pool = pool};
    for (const char *line = text->data; *line;) {
        const char *end = strchrnul(line, '\n');
        end += *end == '\n';
        char *copy = utf8_copy(pool, line, (size_t)(end - line));
        phrase_add(&whole, "%s", copy ? copy : "");
        pool_release(pool, copy);
        line = end;
    }
    return phrase_text(&whole);
}

fcfv_status case_parse(const Text *text, const char *const *settings, int setting_count, Case *spec,
                       fcfv_error *error) {
    Pool *pool = &spec->pool;
    *spec = (Case){.ini = {.pool = pool, .path = text->path},
                   .scope.pool = pool,
                   .mesh = mesh_source_defaults(),
                   .problem = fcfv_problem_defaults(),
                   .curved = true};
    spec->ini.text = as_utf8(pool, text);
    TRY(pool_check(pool, error));
    TRY(ini_parse(&spec->ini, error));
    for (int s = 0; s < setting_count; s++)
        TRY(ini_override(&spec->ini, settings[s], error));
    return interpret(spec, text, error);
}

fcfv_status case_configure(const Case *spec, fcfv_solver *solver, fcfv_error *error) {
    TRY(scalars_configure(spec, solver, error));
    const struct {
        const char *name;
        const Section *section;
        double value;
    } settings[] = {{"degree", spec->model_section, spec->degree},
                    {"curved", spec->mesh_section, spec->curved},
                    {"feature_angle", spec->mesh_section, spec->feature_angle},
                    {"accuracy", spec->solver_section, spec->accuracy}};
    for (int s = 0; s < COUNT(settings); s++) {
        const Section *section = settings[s].section;
        const Entry *entry = section ? ini_find(section, settings[s].name) : NULL;
        const fcfv_status status =
            fcfv_solver_set(solver, settings[s].name, entry ? settings[s].value : NAN, error);
        if (status != FCFV_OK && entry)
            error_prefix(error, "%s", entry->origin);
        TRY(status);
    }
    return FCFV_OK;
}

void case_free(Case *spec) {
    scope_free(&spec->scope);
    pool_free(&spec->pool);
}
