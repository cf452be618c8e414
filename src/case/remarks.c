#include "case/remarks.h"

#include "base/numeric.h"
#include "case/phrase.h"
#include "case/scalars.h"
#include "case/spelling.h"

/* These are no errors, so that one case can be run with every scheme. */
static void remark_idle_keys(const Case *spec, Phrase *remarks) {
    const fcfv_problem *problem = &spec->problem;
    /* An unsteady run has no error bars by which to choose the degree. */
    const bool keeps_degree = problem->scheme == FCFV_AUTO_SCHEME && spec->time.section;
    const fcfv_scheme scheme = keeps_degree ? FCFV_HIGH_ORDER : problem->scheme;
    const Section *model = spec->model_section, *mesh = spec->mesh_section;
    const struct {
        const Section *section;
        const char *key;
        bool needs_convection;
    } keys[] = {{model, "riemann", true},       {model, "beta", false},
                {model, "tau_p", false},        {model, "xi", true},
                {model, "degree", false},       {mesh, "curved", false},
                {mesh, "feature_angle", false}, {spec->solver_section, "accuracy", false}};
    for (int k = 0; k < COUNT(keys); k++) {
        const Entry *entry = keys[k].section ? ini_find(keys[k].section, keys[k].key) : NULL;
        if (entry && !fcfv_scheme_uses(scheme, keys[k].key))
            phrase_add(remarks, "%s: %s has no effect with scheme = %s%s\n", entry->origin,
                       keys[k].key, fcfv_scheme_names()[problem->scheme],
                       keeps_degree ? " in an unsteady run, which is high-order at a fixed degree"
                                    : "");
        else if (entry && keys[k].needs_convection && problem->equations == FCFV_STOKES)
            phrase_add(remarks, "%s: %s has no effect with equations = stokes\n", entry->origin,
                       keys[k].key);
    }
    const Entry *angle = ini_find(mesh, "feature_angle");
    if (angle && !spec->curved && fcfv_scheme_uses(problem->scheme, "feature_angle"))
        phrase_add(remarks, "%s: feature_angle has no effect with curved = no\n", angle->origin);
}

static void remark_unused_constants(const Scope *scope, Phrase *remarks) {
    for (int c = 0; c < scope->constant_count; c++) {
        const Entry *entry = scope->constants[c].entry;
        if (scope->constants[c].used || !entry->overridden)
            continue;
        Nearest nearest = {.typed = entry->key};
        for (int other = 0; other < scope->constant_count; other++)
            if (scope->constants[other].used)
                nearest_offer(&nearest, scope->constants[other].entry->key);
        phrase_add(remarks, "%s has no effect, as nothing uses %s%s\n", entry->origin, entry->key,
                   nearest_hint(&nearest));
    }
}

static void remark_on_time(const Case *spec, Phrase *remarks) {
    const Timing *time = &spec->time;
    if (!time->section) {
        if (time->initial_section)
            phrase_add(remarks, "%s: [initial] has no effect without [time]\n",
                       time->initial_section->origin);
        return;
    }
    if (time->step > 0 && time->tolerance > 0)
        phrase_add(remarks, "%s: tolerance has no effect with a fixed step\n",
                   ini_find(time->section, "tolerance")->origin);
    if (time->average_from > time->end)
        phrase_add(remarks, "%s: average_from is after the end, so there are no statistics\n",
                   ini_find(time->section, "average_from")->origin);
    for (int c = 0; c < spec->scope.constant_count; c++)
        if (strcmp(spec->scope.constants[c].entry->key, "t") == 0)
            phrase_add(remarks, "%s: t stands for this constant, and not for the time; rename it\n",
                       spec->scope.constants[c].entry->origin);
}

static void remark_dropped_entries(const Ini *ini, Phrase *remarks) {
    for (const Section *section = ini->sections; section; section = section->next)
        for (const Entry *entry = section->entries; entry; entry = entry->next)
            if (entry->dropped)
                phrase_add(remarks, "%s: %s gives way to the command line's settings\n",
                           entry->origin, entry->key);
}

const char *case_remarks(Case *spec, const Text *original) {
    Phrase remarks = {.pool = &spec->pool};
    if (utf8_valid_length(original->data, original->size) < original->size)
        phrase_add(&remarks, "%s has lines that are not UTF-8; they were read as Windows-1252\n",
                   original->path);
    remark_idle_keys(spec, &remarks);
    remark_unused_constants(&spec->scope, &remarks);
    remark_on_time(spec, &remarks);
    scalars_remark(spec, &remarks);
    remark_dropped_entries(&spec->ini, &remarks);
    return phrase_text(&remarks);
}
