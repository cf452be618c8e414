/* The syntax of a case file: sections of keys and values, all still text. */
#ifndef CASE_INI_H
#define CASE_INI_H

#include "base/text.h"

enum { MAX_LINE_BYTES = 100000, MAX_SECTIONS = 4096, MAX_ENTRIES = 1000 /* in a section */ };

typedef struct Entry {
    struct Entry *next;
    const char *key, *value;
    const char *origin; /* "a.ini:12", or the command line's words */
    int line;           /* 0 if the file does not have it */
    bool overridden;    /* the value is the command line's */
    bool dropped;       /* an override has made it void */
} Entry;

typedef struct Section {
    struct Section *next;
    const char *kind, *name; /* the name is "" if there is none */
    bool is_default;         /* the name is `default`, without quotes */
    const char *origin;
    int line;
    Entry *entries;
} Section;

typedef struct {
    Pool *pool;
    const char *path, *text;
    Section *sections;
} Ini;

/* Fills `sections` from `text`, which is UTF-8. */
fcfv_status ini_parse(Ini *ini, fcfv_error *error);
/* Changes or adds an entry, and its section if need be, from "SECTION.KEY=VALUE". */
fcfv_status ini_override(Ini *ini, const char *setting, fcfv_error *error);
/* Constants are told apart by letter case; other keys are not. NULL if it is absent or dropped. */
Entry *ini_find(const Section *section, const char *key);

/* The text with the overrides written into it: a case file that gives the same run. */
const char *ini_render(const Ini *ini);
/* `text` as a value or a section's name, in quotes if it needs them. */
const char *ini_quote(Pool *pool, const char *text);

#endif
