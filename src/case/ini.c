#include "case/ini.h"

#include <ctype.h>
#include <string.h>

#include "case/phrase.h"

/* The characters [start, end). */
typedef struct {
    const char *start, *end;
} Span;

static int span_length(Span span) {
    return (int)(span.end - span.start);
}

static bool is_no_break_space(const char *c) {
    return c[0] == '\xC2' && c[1] == '\xA0';
}

static Span trim(Span span) {
    for (;;) {
        const int length = span_length(span);
        if (length > 0 && isspace((unsigned char)*span.start))
            span.start++;
        else if (length > 0 && isspace((unsigned char)span.end[-1]))
            span.end--;
        else if (length > 1 && is_no_break_space(span.start))
            span.start += 2;
        else if (length > 1 && is_no_break_space(span.end - 2))
            span.end -= 2;
        else
            return span;
    }
}

/* The quote that closes the one at the start, or NULL. A doubled quote stands for itself. */
static const char *closing_quote(Span span) {
    if (span.start == span.end || (*span.start != '"' && *span.start != '\''))
        return NULL;
    for (const char *c = span.start + 1; c < span.end; c++)
        if (*c == *span.start && (++c == span.end || *c != *span.start))
            return c - 1;
    return NULL;
}

/* Only a word can open a quote, so the apostrophe in "pump's" is a plain character. */
static Span without_comment(Span line) {
    for (const char *c = line.start; c < line.end; c++) {
        const bool after_space = c == line.start || isspace((unsigned char)c[-1]);
        if (after_space && (*c == '#' || *c == ';'))
            return (Span){line.start, c};
        const char *closing =
            after_space || c[-1] == '=' ? closing_quote((Span){c, line.end}) : NULL;
        if (closing)
            c = closing;
    }
    return line;
}

static bool is_quoted(Span span) {
    return span.start < span.end && closing_quote(span) == span.end - 1;
}

/* "" without memory. */
static const char *unquote(Pool *pool, Span span) {
    char *copy = pool_string(pool, span.start, (size_t)span_length(span));
    if (!copy)
        return "";
    if (is_quoted(span)) {
        char *to = copy;
        for (const char *c = span.start + 1; c < span.end - 1; c += *c == *span.start ? 2 : 1)
            *to++ = *c;
        *to = '\0';
    }
    return copy;
}

/* Gives the section that `title`, "kind name", stands for; one that is new is appended. */
static fcfv_status find_section(Ini *ini, Span title, Section **section, fcfv_error *error) {
    const char *gap = title.start;
    while (gap < title.end && !isspace((unsigned char)*gap) && *gap != '"' &&
           !is_no_break_space(gap))
        gap++;
    const Span name = trim((Span){gap, title.end});
    Section *wanted = NEW(ini->pool, Section, 1);
    const char *kind = unquote(ini->pool, (Span){title.start, gap});
    const char *plain_name = unquote(ini->pool, name);
    TRY(pool_check(ini->pool, error));
    const bool is_default = !is_quoted(name) && strcasecmp(plain_name, "default") == 0;

    Section **link = &ini->sections;
    for (int count = 1; *link; link = &(*link)->next, count++) {
        *section = *link;
        if ((*link)->is_default == is_default &&
            (is_default || strcmp((*link)->name, plain_name) == 0) &&
            strcasecmp((*link)->kind, kind) == 0)
            return FCFV_OK;
        if (count == MAX_SECTIONS)
            return FAIL(error, FCFV_BAD_INPUT, "a case may have at most %d sections", count);
    }
    *wanted = (Section){.kind = kind, .name = plain_name, .is_default = is_default};
    *section = *link = wanted;
    return FCFV_OK;
}

Entry *ini_find(const Section *section, const char *key) {
    const bool exact = strcasecmp(section->kind, "constants") == 0;
    for (Entry *entry = section->entries; entry; entry = entry->next)
        if (!entry->dropped && (exact ? strcmp : strcasecmp)(entry->key, key) == 0)
            return entry;
    return NULL;
}

/* Gives the section's entry for `key`; one that is new is appended. */
static fcfv_status find_entry(Pool *pool, Section *section, Span key, Entry **entry,
                              fcfv_error *error) {
    Entry *wanted = NEW(pool, Entry, 1);
    const char *name = unquote(pool, key);
    TRY(pool_check(pool, error));
    if (!*name)
        return FAIL(error, FCFV_BAD_INPUT, "there is no key before the '='");
    *entry = ini_find(section, name);
    if (*entry)
        return FCFV_OK;
    Entry **link = &section->entries;
    for (int count = 1; *link; link = &(*link)->next, count++)
        if (count == MAX_ENTRIES)
            return FAIL(error, FCFV_BAD_INPUT, "a section may have at most %d keys", count);
    wanted->key = name;
    *entry = *link = wanted;
    return FCFV_OK;
}

static fcfv_status set_value(Pool *pool, Entry *entry, Span value, fcfv_error *error) {
    entry->value = unquote(pool, value);
    TRY(pool_check(pool, error));
    if (!*entry->value)
        return FAIL(error, FCFV_BAD_INPUT, "%.100s has no value", entry->key);
    if ((*value.start == '"' || *value.start == '\'') && !is_quoted(value))
        return FAIL(error, FCFV_BAD_INPUT, "the quotes of %.100s must enclose its whole value",
                    entry->key);
    return FCFV_OK;
}

static fcfv_status parse_title(Ini *ini, Span text, int line, Section **section,
                               fcfv_error *error) {
    if (span_length(text) < 2 || text.end[-1] != ']')
        return FAIL(error, FCFV_BAD_INPUT, "the title of a section must end with ']'");
    TRY(find_section(ini, trim((Span){text.start + 1, text.end - 1}), section, error));
    if ((*section)->line)
        return FAIL(error, FCFV_BAD_INPUT, "%.*s is given twice, first on line %d; keep one",
                    span_length(text), text.start, (*section)->line);
    (*section)->line = line;
    (*section)->origin = phrase_of(ini->pool, "%s:%d", ini->path, line);
    return FCFV_OK;
}

static fcfv_status parse_entry(Ini *ini, Span text, int line, Section *section, fcfv_error *error) {
    const char *equals = memchr(text.start, '=', (size_t)span_length(text));
    if (!section)
        return FAIL(error, FCFV_BAD_INPUT,
                    "a case starts with a section, such as [mesh]. If this is a mesh, "
                    "'fcfv init' writes a case for it");
    if (!equals)
        return FAIL(error, FCFV_BAD_INPUT,
                    "expected 'key = value', a [section] or a # comment, not '%.*s'",
                    span_length(text), text.start);
    Entry *entry;
    TRY(find_entry(ini->pool, section, trim((Span){text.start, equals}), &entry, error));
    if (entry->line)
        return FAIL(error, FCFV_BAD_INPUT, "%.100s is given twice, first on line %d; keep one",
                    entry->key, entry->line);
    entry->line = line;
    entry->origin = phrase_of(ini->pool, "%s:%d", ini->path, line);
    return set_value(ini->pool, entry, trim((Span){equals + 1, text.end}), error);
}

static fcfv_status parse_line(Ini *ini, Span text, int line, Section **section, fcfv_error *error) {
    if (text.end - text.start > MAX_LINE_BYTES)
        return FAIL(error, FCFV_BAD_INPUT, "a line may have at most %d bytes", MAX_LINE_BYTES);
    text = trim(without_comment(trim(text)));
    if (text.start == text.end)
        return FCFV_OK;
    return *text.start == '[' ? parse_title(ini, text, line, section, error)
                              : parse_entry(ini, text, line, *section, error);
}

fcfv_status ini_parse(Ini *ini, fcfv_error *error) {
    Section *section = NULL;
    const char *start = ini->text;
    for (int line = 1; *start; line++) {
        const char *end = strchrnul(start, '\n');
        const fcfv_status status = parse_line(ini, (Span){start, end}, line, &section, error);
        if (status != FCFV_OK) {
            error_prefix(error, "%s:%d", ini->path, line);
            return status;
        }
        start = *end ? end + 1 : end;
    }
    return pool_check(ini->pool, error);
}

/* A section's name may hold '.' and '=', and so may a value: the key is the first plain word
 * between the two that is outside the name's quotes. */
static bool find_key(Span setting, Span *key) {
    for (const char *c = setting.start; c < setting.end; c++) {
        const char *closing = *c == '"' ? closing_quote((Span){c, setting.end}) : NULL;
        if (closing)
            c = closing;
        if (*c != '.')
            continue;
        *key = (Span){c + 1, c + 1 + strcspn(c + 1, ".=\"")};
        if (*key->end == '=')
            return true;
    }
    return false;
}

static fcfv_status override(Ini *ini, const char *setting, const char *origin, fcfv_error *error) {
    const Span whole = {setting, setting + strlen(setting)};
    Span key;
    if (whole.end - whole.start > MAX_LINE_BYTES || strpbrk(setting, "\n\r"))
        return FAIL(error, FCFV_BAD_INPUT, "a setting is one line of at most %d bytes",
                    MAX_LINE_BYTES);
    if (!find_key(whole, &key))
        return FAIL(error, FCFV_BAD_INPUT,
                    "expected SECTION.KEY=VALUE, such as fluid.density=1000 or "
                    "\"boundary inlet.u=2\"");
    Section *section;
    Entry *entry;
    TRY(find_section(ini, trim((Span){setting, key.start - 1}), &section, error));
    if (!section->origin)
        section->origin = origin;
    TRY(find_entry(ini->pool, section, trim(key), &entry, error));
    entry->origin = origin;
    entry->overridden = true;
    return set_value(ini->pool, entry, trim((Span){key.end + 1, whole.end}), error);
}

fcfv_status ini_override(Ini *ini, const char *setting, fcfv_error *error) {
    const char *origin = phrase_of(ini->pool, "setting '%.200s'", setting);
    const fcfv_status status = override(ini, setting, origin, error);
    if (status != FCFV_OK)
        error_prefix(error, "%s", origin);
    return status;
}
