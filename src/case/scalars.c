#include "case/scalars.h"

#include <string.h>

#include "base/numeric.h"
#include "case/section.h"
#include "case/values.h"

/* What follows the name in each key of [boundary], by fcfv_scalar_input. */
static const char *const SUFFIXES[SCALAR_KEYS] = {"", "_flux", "_transfer", "_ambient"};
/* What the files of lines and probes have beside the fields. The library refuses those. */
static const char *const COLUMNS[] = {"x",     "y",          "z",          "distance",   "at",
                                      "error", "velocity_x", "velocity_y", "velocity_z", NULL};
static const SectionKind KEYED[] = {SECTION_BOUNDARY, SECTION_INITIAL, SECTION_EXACT};

static int keys_in(SectionKind kind) {
    return kind == SECTION_BOUNDARY ? SCALAR_KEYS : 1;
}

static fcfv_status check_key(const Case *spec, const Scalar *scalar, int k, fcfv_error *error) {
    const char *key = scalar->key[k];
    for (int s = 0; s < COUNT(KEYED); s++)
        for (const Key *own = SCHEMAS[KEYED[s]].keys; own->name; own++)
            if (strcasecmp(own->name, key) == 0)
                return FAIL(error, FCFV_BAD_INPUT, "%s is already a key of [%s]", own->name,
                            SCHEMAS[KEYED[s]].kind);
    for (const Scalar *other = spec->scalars; other < scalar; other++)
        for (int j = 0; j < SCALAR_KEYS; j++)
            if (strcasecmp(other->key[j], key) == 0)
                return FAIL(error, FCFV_BAD_INPUT, "%s is already a key of the scalar at %s",
                            other->key[j], other->section->origin);
    return FCFV_OK;
}

static fcfv_status check_clashes(const Case *spec, const Scalar *scalar, fcfv_error *error) {
    for (int k = 0; k < SCALAR_KEYS; k++)
        TRY(check_key(spec, scalar, k, error));
    for (const char *const *column = COLUMNS; *column; column++)
        if (strcasecmp(*column, scalar->section->name) == 0)
            return FAIL(error, FCFV_BAD_INPUT, "%s is already a column of probes or lines",
                        *column);
    return FCFV_OK;
}

static fcfv_status name_keys(Case *spec, Scalar *scalar, fcfv_error *error) {
    const Section *section = scalar->section;
    if (strlen(section->name) > FCFV_MOST_SCALAR_NAME || strpbrk(section->name, ".=#;\"'[]"))
        return FAIL(error, FCFV_BAD_INPUT,
                    "%s: a scalar's name is used as a key, so it has at most %d bytes, and none of "
                    ". = # ; [ ] or quotes",
                    section->origin, FCFV_MOST_SCALAR_NAME);
    for (int k = 0; k < SCALAR_KEYS; k++)
        scalar->key[k] = phrase_of(&spec->pool, "%s%s", section->name, SUFFIXES[k]);
    TRY(pool_check(&spec->pool, error));
    if (check_clashes(spec, scalar, error) == FCFV_OK)
        return FCFV_OK;
    error_prefix(error, "%s: the scalar '%s' needs another name, whatever the letter case",
                 section->origin, section->name);
    return FCFV_BAD_INPUT;
}

static fcfv_status add_keys(Case *spec, SectionKind kind, Schema *schema, fcfv_error *error) {
    size_t count = 0;
    while (schema->keys[count].name)
        count++;
    Key *keys = NEW(&spec->pool, Key, count + (size_t)(keys_in(kind) * spec->scalar_count) + 1);
    TRY(pool_check(&spec->pool, error));
    memcpy(keys, schema->keys, count * sizeof *keys);
    for (int s = 0; s < spec->scalar_count; s++)
        for (int k = 0; k < keys_in(kind); k++)
            keys[count++] = (Key){spec->scalars[s].key[k], .kind = VALUE_DEFERRED};
    schema->keys = keys;
    return FCFV_OK;
}

fcfv_status scalars_read(Case *spec, int count, Schema schemas[SECTION_KINDS], fcfv_error *error) {
    memcpy(schemas, SCHEMAS, sizeof SCHEMAS);
    spec->scalars = NEW(&spec->pool, Scalar, count);
    TRY(pool_check(&spec->pool, error));
    for (const Section *section = spec->ini.sections; section; section = section->next) {
        if (strcasecmp(section->kind, SCHEMAS[SECTION_SCALAR].kind) != 0)
            continue;
        if (spec->scalar_count == FCFV_MOST_SCALARS)
            return FAIL(error, FCFV_BAD_INPUT, "%s: a case may have at most %d scalars",
                        section->origin, FCFV_MOST_SCALARS);
        Scalar *scalar = &spec->scalars[spec->scalar_count++];
        scalar->section = section;
        TRY(name_keys(spec, scalar, error));
        TRY(section_read(&spec->scope, &SCHEMAS[SECTION_SCALAR], section, scalar, error));
    }
    for (int s = 0; s < COUNT(KEYED) && count > 0; s++)
        TRY(add_keys(spec, KEYED[s], &schemas[KEYED[s]], error));
    return FCFV_OK;
}

static fcfv_status read_entry(Scope *scope, const Entry *entry, Expression **expression,
                              fcfv_error *error) {
    const Key key = {.kind = VALUE_EXPRESSION};
    return entry && !entry->dropped ? value_read(scope, &key, entry, expression, error) : FCFV_OK;
}

/* Leaves one kind of condition in force. The command line's wins over the file's. */
static fcfv_status choose_condition(Entry *entry[SCALAR_KEYS], fcfv_error *error) {
    for (int a = FCFV_SCALAR_VALUE; a <= FCFV_SCALAR_FLUX; a++)
        for (int b = a + 1; entry[a] && b < SCALAR_KEYS; b++) {
            if (!entry[b] || entry[a]->dropped || entry[b]->dropped)
                continue;
            if (entry[a]->overridden == entry[b]->overridden)
                return FAIL(error, FCFV_BAD_INPUT, "%s: give either %s or %s, not both",
                            entry[b]->origin, entry[a]->key, entry[b]->key);
            entry[entry[a]->overridden ? b : a]->dropped = true;
        }
    return FCFV_OK;
}

static fcfv_status read_condition(Scope *scope, const Scalar *scalar, const Section *boundary,
                                  Expression *given[SCALAR_KEYS], fcfv_error *error) {
    Entry *entry[SCALAR_KEYS];
    for (int k = 0; k < SCALAR_KEYS; k++)
        entry[k] = ini_find(boundary, scalar->key[k]);
    TRY(choose_condition(entry, error));
    for (int k = 0; k < SCALAR_KEYS; k++)
        TRY(read_entry(scope, entry[k], &given[k], error));
    const Expression *transfer = given[FCFV_SCALAR_TRANSFER], *ambient = given[FCFV_SCALAR_AMBIENT];
    if (!transfer != !ambient)
        return REFUSE((transfer ? transfer : ambient)->entry, error, "it needs %s beside it",
                      scalar->key[transfer ? FCFV_SCALAR_AMBIENT : FCFV_SCALAR_TRANSFER]);
    return FCFV_OK;
}

static fcfv_status complete_scalar(Case *spec, Scalar *scalar, const Section *exact,
                                   fcfv_error *error) {
    const Section *initial = spec->time.initial_section;
    const char *name = scalar->section->name;
    scalar->given = pool_allocate(&spec->pool, (size_t)spec->boundary_count, sizeof *scalar->given);
    TRY(pool_check(&spec->pool, error));
    for (int b = 0; b < spec->boundary_count; b++)
        TRY(read_condition(&spec->scope, scalar, spec->boundaries[b].section, scalar->given[b],
                           error));
    TRY(read_entry(&spec->scope, initial ? ini_find(initial, name) : NULL, &scalar->initial,
                   error));
    if (scalar->initial && spec->time.starts_steady && norm(scalar->buoyancy.item) > 0)
        return REFUSE(scalar->initial->entry, error,
                      "%s is buoyant, so it is part of the steady flow; give either its value or "
                      "steady = yes",
                      name);
    return read_entry(&spec->scope, exact ? ini_find(exact, name) : NULL, &scalar->exact, error);
}

/* An [exact] that has scalars alone does not say that the fluid is at rest. */
fcfv_status scalars_complete(Case *spec, const Section *exact, fcfv_error *error) {
    int others = 0;
    for (const Entry *entry = exact ? exact->entries : NULL; entry; entry = entry->next)
        others++;
    for (Scalar *scalar = spec->scalars; scalar < spec->scalars + spec->scalar_count; scalar++) {
        TRY(complete_scalar(spec, scalar, exact, error));
        if (scalar->exact && --others == 0)
            spec->has_exact = false;
    }
    return FCFV_OK;
}

void scalars_remark(const Case *spec, Phrase *remarks) {
    for (int s = 0; s < spec->scalar_count; s++) {
        const Entry *reference = ini_find(spec->scalars[s].section, "reference");
        if (reference && spec->scalars[s].buoyancy.count == 0)
            phrase_add(remarks, "%s: reference has no effect without buoyancy\n",
                       reference->origin);
    }
}

static void evaluate(void *context, double time, int count, const double *points, double *values) {
    Expression *own = context;
    *own->time = time;
    for (int i = 0; i < count; i++)
        values[i] = i == 0 || own->in_space ? expression_at(own, points + 3 * i) : values[0];
}

static fcfv_status give(fcfv_solver *solver, const char *name, fcfv_scalar_input input,
                        const char *boundary, Expression *own, fcfv_error *error) {
    if (!own)
        return FCFV_OK;
    return own->parser
               ? fcfv_scalar_vary(solver, name, input, boundary, evaluate, own, own->in_time, error)
               : fcfv_scalar_set(solver, name, input, boundary, own->value, error);
}

static fcfv_status configure(const Case *spec, const Scalar *scalar, fcfv_solver *solver,
                             fcfv_error *error) {
    const char *name = scalar->section->name;
    TRY(fcfv_scalar_add(solver, name, scalar->diffusivity, error));
    TRY(fcfv_scalar_set_buoyancy(solver, name, scalar->buoyancy.item, scalar->reference, error));
    for (int b = 0; b < spec->boundary_count; b++) {
        const Section *section = spec->boundaries[b].section;
        for (int k = 0; k < SCALAR_KEYS; k++)
            TRY(give(solver, name, (fcfv_scalar_input)k, section->is_default ? NULL : section->name,
                     scalar->given[b][k], error));
    }
    TRY(give(solver, name, FCFV_SCALAR_SOURCE, NULL, scalar->source, error));
    return give(solver, name, FCFV_SCALAR_INITIAL, NULL, scalar->initial, error);
}

fcfv_status scalars_configure(const Case *spec, fcfv_solver *solver, fcfv_error *error) {
    fcfv_scalars_clear(solver);
    for (int s = 0; s < spec->scalar_count; s++) {
        const fcfv_status status = configure(spec, &spec->scalars[s], solver, error);
        if (status != FCFV_OK)
            error_prefix(error, "%s", spec->scalars[s].section->origin);
        TRY(status);
    }
    return FCFV_OK;
}

fcfv_status scalar_exact_error(const Scalar *scalar, const fcfv_solver *solver, double *l2,
                               fcfv_error *error) {
    return fcfv_scalar_error(solver, scalar->section->name, evaluate, scalar->exact, l2, error);
}
