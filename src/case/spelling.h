/* Suggestions for a misspelt name: offer each valid one, then ask for the hint. */
#ifndef CASE_SPELLING_H
#define CASE_SPELLING_H

typedef struct {
    const char *typed;
    const char *best; /* NULL while nothing has been offered */
    int distance;
    char hint[160];
} Nearest;

void nearest_offer(Nearest *nearest, const char *valid);
/* "; did you mean 'NAME'?", or "" if nothing is close. */
const char *nearest_hint(Nearest *nearest);

#endif
