/* Text that is put together piece by piece. */
#ifndef CASE_PHRASE_H
#define CASE_PHRASE_H

#include "base/pool.h"

/* Starts as {pool}. When memory runs out it stops growing, and pool_check tells. */
typedef struct {
    Pool *pool;
    char *text;
    size_t length, capacity;
} Phrase;

void phrase_add(Phrase *phrase, const char *format, ...) PRINTF_LIKE(2, 3);
/* Never NULL. */
const char *phrase_text(const Phrase *phrase);
/* A phrase of one piece. */
const char *phrase_of(Pool *pool, const char *format, ...) PRINTF_LIKE(2, 3);

#endif
