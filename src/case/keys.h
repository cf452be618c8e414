/* Every section and key that a case file may have. */
#ifndef CASE_KEYS_H
#define CASE_KEYS_H

#include "case/case.h"

typedef enum {
    VALUE_NUMBER,       /* into a double */
    VALUE_POSITIVE,     /* the same, above zero */
    VALUE_NOT_NEGATIVE, /* or zero too */
    VALUE_VISCOSITY,    /* as a positive number; or 1, and the scope gets its viscosity_law */
    VALUE_SHARE,        /* into a double between 0 and 1: 0.01, or 1% */
    VALUE_WHOLE,        /* into an int, from `least` to `most` */
    VALUE_LIST,         /* into a List of `least` to `most` items */
    VALUE_WORD,         /* into an int or an enum: its index among `words` */
    VALUE_SWITCH,       /* into an int: yes or no */
    VALUE_EXPRESSION,   /* into an Expression * */
    VALUE_DEFERRED,     /* nowhere: another file reads it */
    VALUE_TEXT          /* into a const Entry * */
} ValueKind;

/* A section's variant is the index of its selector's word; without a selector, NO_SELECTOR. */
enum { NO_SELECTOR = 15 };
#define VARIANT(index) (1U << (index))

typedef struct {
    const char *name; /* NULL ends a table */
    ValueKind kind;
    bool rival;                                /* a section has at most one such key */
    size_t offset;                             /* in the section's structure */
    const char *const *words;                  /* ends with NULL */
    const char *const *(*library_words)(void); /* in their place, if the library has the list */
    int least, most;
    unsigned only;   /* the variants that it applies to; 0 for all */
    unsigned needed; /* the variants that need it, or one of its rivals */
} Key;

typedef enum {
    SECTION_MESH,
    SECTION_CONSTANTS,
    SECTION_FLUID,
    SECTION_MODEL,
    SECTION_REFERENCE,
    SECTION_BOUNDARY,
    SECTION_SOLVER,
    SECTION_EXACT,
    SECTION_PROBE,
    SECTION_LINE,
    SECTION_OUTPUT,
    SECTION_TIME,
    SECTION_INITIAL,
    SECTION_TABLE,
    SECTION_SCALAR,
    SECTION_ZONE,
    SECTION_KINDS
} SectionKind;

typedef struct {
    const char *kind;
    const Key *keys;
    bool named;    /* its structure is its own, not the Case */
    bool selected; /* its first key chooses the variant */
} Schema;

extern const Schema SCHEMAS[SECTION_KINDS];
extern const char *const CELL_NAMES[], *const EQUATIONS_NAMES[], *const LINEAR_NAMES[];

/* NULL unless the key's value is a word. */
static inline const char *const *key_words(const Key *key) {
    return key->library_words ? key->library_words() : key->words;
}

#endif
