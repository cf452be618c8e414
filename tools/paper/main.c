#include <stdlib.h>
#include <string.h>

#include "paper.h"

const char *const SCHEME[SCHEMES] = {"hybrid", "original"};
const MeshFamily FAMILY[FAMILIES] = {
    {"quad", "regular"}, {"quad", "distorted"}, {"triangle", "regular"}, {"triangle", "distorted"}};
const char *const VARIABLE[VARIABLES] = {"velocity", "face_velocity", "pressure", "face_pressure",
                                         "stress"};

static const struct {
    const char *name;
    void (*write)(char **words);
    int words;
    const char *usage;
} COMMANDS[] = {
    {"table1", write_table1, 0, ""},
    {"eigenvalues", write_eigenvalues, 1, "RUN"},
    {"table2", write_table2, 1, "'FURTHER_SEED...'"},
    {"table3", write_table3, 0, ""},
    {"errors", write_errors, 1, "RUN"},
    {"stokes", write_stokes, 1, "FINEST"},
    {"sensitivity", write_sensitivity, 2, "FINEST 'TAU_P...'"},
    {"couette", write_couette, 1, "FINEST"},
    {"distances", write_distances, 3, "REFERENCE_RUN FINEST 'RUN...'"},
    {"cavity", write_cavity, 2, "FINEST FINEST_REFERENCE"},
    {"newton", write_newton, 0, ""},
    {"table4", write_table4, 1, "FINEST"},
    {"table5", write_table5, 1, "FINEST"},
    {"table6", write_table6, 1, "FINEST"},
    {"table7", write_table7, 1, "FINEST"},
    {"edges", write_edges, 1, "RUN"},
    {"flux", write_flux_map, 1, "RUN"},
    {"plane", write_plane, 1, "RUN"},
};

int level_of(const char *word) {
    if (word[0] < '2' || word[0] > '5' || word[1])
        stop("the finest mesh must be 2, 3, 4 or 5, not '%s'", word);
    return word[0] - '0';
}

const char *next_word(const char **list) {
    const char *word = *list + strspn(*list, " ");
    const int length = (int)strcspn(word, " ");
    *list = word + length;
    return length ? TEXT("%.*s", length, word) : NULL;
}

int main(int argc, char **argv) {
    for (int i = 0; i < COUNT(COMMANDS); i++) {
        if (argc != 3 + COMMANDS[i].words || strcmp(argv[2], COMMANDS[i].name) != 0)
            continue;
        folder = argv[1];
        COMMANDS[i].write(argv + 3);
        if (misses())
            fprintf(stderr, "%s: %d of the results missed their tolerance; see docs/paper.md\n",
                    argv[2], misses());
        return misses() ? EXIT_MISSED : EXIT_SUCCESS;
    }
    fprintf(stderr, "usage, from the top of the source tree; `make paper` does it all:\n");
    for (int i = 0; i < COUNT(COMMANDS); i++)
        fprintf(stderr, "  %s FOLDER %s %s\n", argv[0], COMMANDS[i].name, COMMANDS[i].usage);
    return EXIT_FAULT;
}
