/* Numbers that carry their own names, so that a table or a file can list them without knowing what
 * they are. A number that is not finite is held as NaN, and a zero has no sign. */
#ifndef REPORT_RECORD_H
#define REPORT_RECORD_H

#include "base/numeric.h"
#include "base/pool.h"

typedef enum {
    QUANTITY_NUMBER,
    QUANTITY_VECTOR,
    QUANTITY_MOMENT,  /* a vector, which in 2D lies along the plane's normal */
    QUANTITY_POSITION /* a vector that the user gave */
} QuantityKind;

typedef struct {
    const char *name;    /* in files; NULL if the record has nothing in this place */
    const char *heading; /* in the report's tables; NULL if they leave it out */
    QuantityKind kind;
    Vector value; /* a scalar is the first */
    double bar;   /* of its error; for a vector, a length. NaN if there is none */
    double noise; /* a component no larger than this is round-off */
    unsigned
        shown; /* a bit for each axis that people read a vector along; 0 leaves it to the mesh */
} NamedQuantity;

/* What is known of one thing, such as a boundary or a probe. */
typedef struct {
    const char *name; /* UTF-8 */
    NamedQuantity *quantity;
    int count;
} Record;

/* Records whose places have the same meanings. */
typedef struct {
    Record *record;
    int count;
} Records;

NamedQuantity quantity_scalar(const char *name, const char *heading, double value);
NamedQuantity quantity_vector(const char *name, const char *heading, QuantityKind kind,
                              const Vector value);

/* With `count` empty places. pool_check must follow. */
Record record_create(Pool *pool, const char *name, int count);
/* NULL if none has that name. */
const Record *records_find(const Records *records, const char *name);

static inline bool record_has(const Record *record, int place) {
    return place < record->count && record->quantity[place].name;
}

static inline bool record_has_bar(const Record *record, int place) {
    return record_has(record, place) && !isnan(record->quantity[place].bar);
}

static inline double record_scalar(const Record *record, int place) {
    return record->quantity[place].value[0];
}

static inline const double *record_vector(const Record *record, int place) {
    return record->quantity[place].value;
}

#endif
