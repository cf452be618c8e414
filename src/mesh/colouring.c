#include "mesh/colouring.h"

/* Long runs stay in cache; short ones give a small mesh enough runs of each colour to share out. */
enum { SHORTEST_RUN = 16, LONGEST_RUN = 512, RUNS_WANTED = 256 };

/* The lowest colour that no earlier neighbour has. `barred[c]` is one more than the last run that
 * could not take colour c. */
static int first_free_colour(const Mesh *mesh, const int *twin, int length, int run,
                             const int *colour, int *barred) {
    const int first = run * length, end = MIN(first + length, mesh->cells);
    for (int k = mesh->cell_start[first]; k < mesh->cell_start[end]; k++) {
        const int f = mesh->cell_face[k];
        const int earlier = mesh->face_cell[twin && twin[f] >= 0 ? twin[f] : f][0];
        if (earlier < first)
            barred[colour[earlier / length]] = run + 1;
    }
    int lowest = 0;
    while (barred[lowest] == run + 1)
        lowest++;
    return lowest;
}

fcfv_status colour_cells(const Mesh *mesh, const int *twin, Pool *pool, Colouring *colouring,
                         fcfv_error *error) {
    int length = SHORTEST_RUN;
    while (length < LONGEST_RUN && 2 * length * RUNS_WANTED <= mesh->cells)
        length *= 2;
    const int runs = (mesh->cells + length - 1) / length;
    int *colour = NEW(pool, int, runs), *barred = NEW(pool, int, runs);
    int *start = NEW(pool, int, runs + 2), *run = NEW(pool, int, runs);
    TRY(pool_check(pool, error));
    int colours = 0;
    for (int r = 0; r < runs; r++) {
        colour[r] = first_free_colour(mesh, twin, length, r, colour, barred);
        colours = MAX(colours, colour[r] + 1);
        start[colour[r] + 2]++;
    }
    for (int c = 0; c < colours; c++)
        start[c + 2] += start[c + 1];
    for (int r = 0; r < runs; r++)
        run[start[colour[r] + 1]++] = r;
    pool_release(pool, colour);
    pool_release(pool, barred);
    *colouring = (Colouring){length, colours, start, run};
    return FCFV_OK;
}
