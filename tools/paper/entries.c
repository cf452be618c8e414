/* The sizes of the Stokes matrices on n x n quadrilaterals, with entries counted as the paper does.
 *
 * It counts the pattern, not the values: two unknowns of one cell make an entry even where it is
 * zero, as on the diagonal of the pressures of `original`. But it leaves out the couplings between
 * different components of the velocity of `original`, whose viscous term is a Laplacian. */
#include "paper.h"

enum { HYBRID, ORIGINAL }; /* as in SCHEME */
enum { COMPONENTS = 2, SIDES = 4 };

/* Among the unknowns of some faces, of which `unknown` have a velocity to be found. */
static int entries_among_faces(int scheme, int faces, int unknown) {
    const int velocities = COMPONENTS * unknown;
    return scheme == HYBRID ? (velocities + faces) * (velocities + faces)
                            : COMPONENTS * unknown * unknown;
}

/* `original` has a pressure in the cell, with a row and a column. */
static int entries_of_cell(int scheme, int unknown) {
    return entries_among_faces(scheme, SIDES, unknown) +
           (scheme == ORIGINAL ? 2 * COMPONENTS * unknown + 1 : 0);
}

/* The velocity is given on every side of the square but the lowest. An inner face's own block is
 * in both of its cells. */
static int count_entries(int scheme, int n) {
    int entries = 0;
    for (int i = 0; i < n; i++)
        for (int j = 0; j < n; j++)
            entries += entries_of_cell(scheme, SIDES - (i == 0) - (i == n - 1) - (j == n - 1));
    const int inner_faces = 2 * n * (n - 1);
    return entries - inner_faces * entries_among_faces(scheme, 1, 1);
}

void write_matrix_sizes(void) {
    const Csv paper = read_csv("data/paper/matrices.csv");
    PaperTable table = table_start(
        "table2-sizes",
        "The matrices for 16 x 16 quadrilaterals. Entries are counted from the mesh as the paper "
        "does: with zeros,\nbut for original without couplings between components of the velocity. "
        "The column nonzeros is what the run reports",
        "scheme,unknowns,paper,entries,paper,nonzeros,tolerance,check");
    for (int s = 0; s < SCHEMES; s++) {
        json_t *run = run_summary(TEXT("stokes-%s-quad-regular-1", SCHEME[s]));
        const int row = csv_find(&paper, SCHEME[s]);
        const double unknowns = number_at(run, "unknowns"), nonzeros = number_at(run, "nonzeros");
        const double entries = count_entries(s, (int)lround(sqrt(number_at(run, "cells"))));
        const double their_unknowns = number_in(&paper, row, "unknowns");
        const double their_entries = number_in(&paper, row, "entries");
        const bool equal =
            unknowns == their_unknowns && entries == their_entries && nonzeros == their_entries;
        TABLE_ROW(&table, "%s,%.0f,%.0f,%.0f,%.0f,%.0f,%s", SCHEME[s], unknowns, their_unknowns,
                  entries, their_entries, nonzeros, verdict("equal", equal));
    }
    table_show(&table);
}
