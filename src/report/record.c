#include "report/record.h"

#include <string.h>

#include "base/text.h"

static double plain(double number) {
    return isfinite(number) ? number + 0.0 : NAN; /* -0 + 0 is 0 */
}

NamedQuantity quantity_scalar(const char *name, const char *heading, double value) {
    return (NamedQuantity){name, heading, QUANTITY_NUMBER, {plain(value)}, .bar = NAN};
}

NamedQuantity quantity_vector(const char *name, const char *heading, QuantityKind kind,
                              const Vector value) {
    return (NamedQuantity){
        name, heading, kind, {plain(value[0]), plain(value[1]), plain(value[2])}, .bar = NAN};
}

Record record_create(Pool *pool, const char *name, int count) {
    return (Record){utf8_copy(pool, name, strlen(name)), NEW(pool, NamedQuantity, count), count};
}

const Record *records_find(const Records *records, const char *name) {
    for (int r = 0; r < records->count; r++)
        if (strcmp(records->record[r].name, name) == 0)
            return &records->record[r];
    return NULL;
}
