#include "case/spelling.h"

#include <ctype.h>
#include <string.h>

#include "base/format.h"
#include "base/numeric.h"

enum { COMPARED = 48 };

static bool same_letter(char a, char b) {
    return tolower((unsigned char)a) == tolower((unsigned char)b);
}

/* The fewest insertions, deletions, changes and swaps of neighbours that turn a into b. */
static int edit_distance(const char *a, const char *b) {
    const int rows = (int)strnlen(a, COMPARED), columns = (int)strnlen(b, COMPARED);
    int cost[COMPARED + 1][COMPARED + 1] = {{0}};
    for (int i = 0; i <= rows; i++)
        for (int j = 0; j <= columns; j++) {
            int least = i + j;
            if (i > 0 && j > 0)
                least = MIN(MIN(cost[i - 1][j], cost[i][j - 1]) + 1,
                            cost[i - 1][j - 1] + !same_letter(a[i - 1], b[j - 1]));
            if (i > 1 && j > 1 && same_letter(a[i - 1], b[j - 2]) &&
                same_letter(a[i - 2], b[j - 1]))
                least = MIN(least, cost[i - 2][j - 2] + 1);
            cost[i][j] = least;
        }
    return cost[rows][columns];
}

void nearest_offer(Nearest *nearest, const char *valid) {
    int edits = edit_distance(nearest->typed, valid);
    /* A short form, such as "tol" or "iterations", counts as one slip. */
    if (strlen(nearest->typed) >= 3 && strcasestr(valid, nearest->typed))
        edits = MIN(edits, 1);
    if (!nearest->best || edits < nearest->distance) {
        nearest->best = valid;
        nearest->distance = edits;
    }
}

const char *nearest_hint(Nearest *nearest) {
    if (!nearest->best || 2 * nearest->distance > (int)strnlen(nearest->typed, COMPARED))
        return "";
    format_text(nearest->hint, sizeof nearest->hint, "; did you mean '%.100s'?", nearest->best);
    return nearest->hint;
}
