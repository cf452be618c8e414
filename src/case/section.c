#include "case/section.h"

#include <string.h>

#include "case/phrase.h"
#include "case/spelling.h"
#include "case/values.h"

static fcfv_status check_name(const Schema *schema, const Section *section, fcfv_error *error) {
    if (schema->named && !*section->name)
        return FAIL(error, FCFV_BAD_INPUT, "%s: this section needs a name: [%s NAME]",
                    section->origin, schema->kind);
    if (!schema->named && *section->name)
        return FAIL(error, FCFV_BAD_INPUT, "%s: this section takes no name: write [%s]",
                    section->origin, schema->kind);
    return FCFV_OK;
}

fcfv_status section_identify(Pool *pool, const Section *section, SectionKind *kind,
                             fcfv_error *error) {
    for (*kind = 0; *kind < SECTION_KINDS; ++*kind)
        if (strcasecmp(SCHEMAS[*kind].kind, section->kind) == 0)
            return check_name(&SCHEMAS[*kind], section, error);
    Nearest nearest = {.typed = section->kind};
    Phrase all = {.pool = pool};
    for (const Schema *schema = SCHEMAS; schema < SCHEMAS + SECTION_KINDS; schema++) {
        nearest_offer(&nearest, schema->kind);
        phrase_add(&all, "%s%s%s", all.length ? ", " : "; the sections are ", schema->kind,
                   schema->named ? " NAME" : "");
    }
    const char *hint = nearest_hint(&nearest);
    return FAIL(error, FCFV_BAD_INPUT, "%s: unknown section [%.100s]%s", section->origin,
                section->kind, *hint ? hint : phrase_text(&all));
}

static const Key *find_key(const Schema *schema, const char *name) {
    for (const Key *key = schema->keys; key->name; key++)
        if (strcasecmp(key->name, name) == 0)
            return key;
    return NULL;
}

static fcfv_status unknown_key(Pool *pool, const Schema *schema, const Entry *entry,
                               fcfv_error *error) {
    Nearest nearest = {.typed = entry->key};
    Phrase all = {.pool = pool};
    for (const Key *key = schema->keys; key->name; key++) {
        nearest_offer(&nearest, key->name);
        phrase_add(&all, "%s%s", all.length ? ", " : "; its keys are ", key->name);
    }
    const char *hint = nearest_hint(&nearest);
    for (const Schema *other = SCHEMAS; other < SCHEMAS + SECTION_KINDS; other++)
        if (!*hint && strlen(entry->key) > 1 && find_key(other, entry->key))
            hint = phrase_of(pool, "; it belongs in [%s]", other->kind);
    return FAIL(error, FCFV_BAD_INPUT, "%s: unknown key '%.100s' in [%s]%s", entry->origin,
                entry->key, schema->kind, *hint ? hint : phrase_text(&all));
}

/* Leaves at most one of the rival keys in force. The command line's wins over the file's. */
static fcfv_status choose_rival(const Schema *schema, const Section *section, Entry **chosen,
                                fcfv_error *error) {
    *chosen = NULL;
    for (Entry *entry = section->entries; entry; entry = entry->next) {
        if (!find_key(schema, entry->key)->rival)
            continue;
        if (*chosen && (*chosen)->overridden == entry->overridden)
            return FAIL(error, FCFV_BAD_INPUT, "%s: give either %s or %s, not both", entry->origin,
                        (*chosen)->key, entry->key);
        if (*chosen)
            (entry->overridden ? *chosen : entry)->dropped = true;
        if (!entry->dropped)
            *chosen = entry;
    }
    return FCFV_OK;
}

static fcfv_status missing_key(Pool *pool, const Schema *schema, const Section *section,
                               const Key *missing, fcfv_error *error) {
    Phrase wanted = {.pool = pool};
    for (const Key *key = schema->keys; key->name; key++)
        if (key == missing || (missing->rival && key->rival))
            phrase_add(&wanted, "%s%s", wanted.length ? " or " : "", key->name);
    const char *const *words = key_words(missing);
    for (const char *const *word = words; word && *word; word++)
        phrase_add(&wanted, "%s%s", word == words ? ", one of " : ", ", *word);
    return FAIL(error, FCFV_BAD_INPUT, "%s: [%s%s%.200s] needs the key %s", section->origin,
                schema->kind, schema->named ? " " : "", section->name, phrase_text(&wanted));
}

static fcfv_status misplaced_key(Pool *pool, const Schema *schema, const Key *key,
                                 const Entry *entry, const Entry *decider, fcfv_error *error) {
    const Key *selector = schema->keys;
    const char *const *words = key_words(selector);
    Phrase homes = {.pool = pool};
    for (int w = 0; words[w]; w++)
        if (key->only & VARIANT(w))
            phrase_add(&homes, "%s%s", homes.length ? " or " : "", words[w]);
    return FAIL(error, FCFV_BAD_INPUT, "%s: %s does not apply with %s = %.200s; it is for %s = %s",
                entry->origin, key->name, decider->key, decider->value, selector->name,
                phrase_text(&homes));
}

fcfv_status section_read(Scope *scope, const Schema *schema, const Section *section,
                         void *structure, fcfv_error *error) {
    for (const Entry *entry = section->entries; entry; entry = entry->next)
        if (!find_key(schema, entry->key))
            return unknown_key(scope->pool, schema, entry, error);
    Entry *rival;
    TRY(choose_rival(schema, section, &rival, error));

    int variant = NO_SELECTOR;
    const Entry *selector = schema->selected ? ini_find(section, schema->keys->name) : NULL;
    if (selector) {
        TRY(value_read(scope, schema->keys, selector, structure, error));
        memcpy(&variant, (char *)structure + schema->keys->offset, sizeof variant);
    }
    for (const Key *key = schema->keys; key->name; key++)
        if (key->needed & VARIANT(variant) && !(key->rival ? rival : ini_find(section, key->name)))
            return missing_key(scope->pool, schema, section, key, error);

    const Entry *decider = selector ? selector : rival;
    for (Entry *entry = section->entries; entry; entry = entry->next) {
        const Key *key = find_key(schema, entry->key);
        if (decider && key->only && !(key->only & VARIANT(variant))) {
            if (entry->overridden || !decider->overridden)
                return misplaced_key(scope->pool, schema, key, entry, decider, error);
            entry->dropped = true;
        }
        if (!entry->dropped)
            TRY(value_read(scope, key, entry, structure, error));
    }
    return FCFV_OK;
}
