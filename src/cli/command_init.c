#include <string.h>

#include "base/numeric.h"
#include "case/ini.h"
#include "cli/arguments.h"
#include "cli/commands.h"
#include "cli/console.h"
#include "cli/guess.h"
#include "cli/guess_pairs.h"
#include "cli/mesh_path.h"

/* Of the example values, on the smallest side of the domain. */
static const double EXAMPLE_REYNOLDS = 20;

static void print_head(Pool *pool, const char *path, const fcfv_mesh_info *mesh) {
    double side = INFINITY;
    for (int i = 0; i < mesh->dimension; i++)
        side = MIN(side, mesh->upper[mesh->axes[i]] - mesh->lower[mesh->axes[i]]);
    printf("# Fill in each line marked EDIT: its value is an example or a guess.\n"
           "# Then: fcfv check THIS_FILE, and fcfv run THIS_FILE\n\n"
           "# %dD, %d cells, from (%g, %g, %g) to (%g, %g, %g)\n[mesh]\n",
           mesh->dimension, mesh->cells, mesh->lower[0], mesh->lower[1], mesh->lower[2],
           mesh->upper[0], mesh->upper[1], mesh->upper[2]);
    console_print(stdout, "file = %s\n", ini_quote(pool, path));
    printf("scale = 1                     # 0.001 turns millimetres into metres\n\n"
           "[fluid]\n"
           "kinematic_viscosity = %-7.2g # EDIT: in m^2/s, water has 1e-6 and air 1.5e-5\n"
           "density = 1                   # EDIT: in kg/m^3, water has 998 and air 1.2\n\n"
           "[model]\n"
           "scheme = auto                 # aims at 1 %%, or at the accuracy in [solver]\n",
           side / EXAMPLE_REYNOLDS);
}

static void print_velocity(const fcfv_mesh *mesh, const char *what) {
    const fcfv_mesh_info info = fcfv_mesh_describe(mesh);
    const int along = fcfv_mesh_axis(mesh) >= 0 ? fcfv_mesh_axis(mesh) : info.axes[0];
    printf("type = velocity\n");
    for (int i = 0; i < info.dimension; i++)
        printf("%c = %d                         # EDIT: the velocity of %s along %c\n",
               "uvw"[info.axes[i]], info.axes[i] == along, what, 'x' + info.axes[i]);
}

static void print_condition(Guess guess, const fcfv_mesh *mesh) {
    static const char *const texts[] = {
        [GUESS_UNKNOWN] = "type = wall                   # EDIT: or inlet, outlet, velocity, "
                          "symmetry\n",
        [GUESS_PAIRED] =
            "# This seems to be periodic or a wedge, but its other side is not known.\n"
            "type = ?                      # EDIT: periodic, and with = NAME; or symmetry\n",
        [GUESS_WALL] = "type = wall\n",
        [GUESS_INLET] = "type = inlet\n"
                        "speed = 1                     # EDIT: into the domain; or give flow_rate\n"
                        "profile = uniform             # or developed, which in a duct gives far "
                        "smaller error bars\n",
        [GUESS_OUTLET] = "type = outlet\npressure = 0\n",
        [GUESS_PRESSURE] = "type = pressure\n"
                           "pressure = 1                  # EDIT: the static pressure\n",
        [GUESS_AXIS] =
            "# This is called an axis, but the mesh does not lie on one side of it along x, y or "
            "z.\n"
            "type = ?                      # EDIT: symmetry gives a plane flow instead\n",
        [GUESS_SYMMETRY] = "type = symmetry\n"};
    if (guess == GUESS_MOVING_WALL || guess == GUESS_FAR_FIELD)
        print_velocity(mesh, guess == GUESS_FAR_FIELD ? "the stream" : "the wall");
    else
        fputs(texts[guess], stdout);
}

static void print_periodic(Pool *pool, const fcfv_mesh *mesh, int boundary, Opposite opposite) {
    printf("type = periodic\n");
    if (opposite.other == boundary)
        return;
    console_print(stdout, "with = %-22s # %s\n",
                  ini_quote(pool, fcfv_mesh_boundary(mesh, opposite.other).name),
                  opposite.in_file ? "as the file pairs them" : "EDIT: a guess from the names");
    printf("pressure_drop = 0             # EDIT: to the other side; or give flow_rate\n");
}

static const char *reason_to_omit(const fcfv_boundary_info *set, bool gives_way) {
    if (strcmp(set->patch_type, FCFV_PATCH_GROUP) == 0)
        return "it is a group of patches, which have their own";
    if (set->faces == 0)
        return "it has no faces";
    return gives_way ? "it shares faces with another boundary" : NULL;
}

/* Faces without a name have no patch type, so any of them may be the pair that a note tells of. */
static Guess guess_other_faces(const fcfv_mesh_info *mesh) {
    for (int n = 0; n < mesh->notes; n++)
        if (guess_boundary(mesh->note[n], "") == GUESS_PAIRED)
            return GUESS_PAIRED;
    return GUESS_UNKNOWN;
}

/* Only a wall is worth guessing: an interior set is as often a surface to measure on. */
static void print_baffle(const char *name, Guess guess) {
    const char *lead = guess == GUESS_WALL ? "" : "# ";
    console_print(stdout,
                  "\n# EDIT: %s lies inside the domain. With this section it is a thin wall; "
                  "without, it is open.\n%s[boundary %s]\n%stype = wall\n",
                  name, lead, name, lead);
}

static fcfv_status print_boundaries(Pool *pool, const fcfv_mesh *mesh, fcfv_error *error) {
    const fcfv_mesh_info info = fcfv_mesh_describe(mesh);
    Overlaps overlaps;
    Guess rest = guess_other_faces(&info);
    TRY(find_overlaps(pool, mesh, &overlaps, error));
    for (int b = 0; b < info.boundaries; b++) {
        const fcfv_boundary_info set = fcfv_mesh_boundary(mesh, b);
        const char *name = ini_quote(pool, set.name);
        const Opposite opposite = guess_opposite(mesh, b);
        const char *omitted = opposite.other >= 0 && opposite.other < b
                                  ? "it is the other side of a periodic pair"
                                  : reason_to_omit(&set, overlaps.gives_way[b]);
        const Guess guess = guess_boundary(set.name, set.patch_type);
        if (overlaps.gives_way[b] && guess == GUESS_PAIRED)
            rest = guess;
        if (set.unnamed)
            continue;
        if (set.interior && fcfv_mesh_outer_faces(mesh, b) == 0) {
            print_baffle(name, guess);
            continue;
        }
        if (omitted) {
            console_print(stdout, "\n# %s takes no condition: %s.\n", name, omitted);
            continue;
        }
        printf("\n# %d faces, area %g, from (%g, %g, %g) to (%g, %g, %g)\n", set.faces, set.area,
               set.lower[0], set.lower[1], set.lower[2], set.upper[0], set.upper[1], set.upper[2]);
        if (guess_is_disputed(set.name, set.patch_type))
            printf("# EDIT: the file's type for this is %s, which its name contradicts.\n",
                   set.patch_type);
        console_print(stdout, "[boundary %s]\n", name);
        if (set.area == 0)
            printf("type = axis\n");
        else if (opposite.other >= 0)
            print_periodic(pool, mesh, b, opposite);
        else
            print_condition(guess, mesh);
    }
    if (overlaps.leaves_faces) {
        printf("\n# Every other face\n[boundary default]\n");
        print_condition(rest, mesh);
    }
    return FCFV_OK;
}

static void print_tail(const fcfv_mesh_info *mesh) {
    printf("\n# For force coefficients, such as Cd:\n"
           "# [reference]\n# length = 1\n# velocity = 1\n# area = 1\n\n"
           "# For the values at a point, and along a line:\n# [probe middle]\n# at =");
    for (int i = 0; i < mesh->dimension; i++)
        printf(" %g", (mesh->lower[mesh->axes[i]] + mesh->upper[mesh->axes[i]]) / 2);
    printf("\n# [line diagonal]");
    for (int end = 0; end < 2; end++) {
        printf("\n# %s =", end ? "to" : "from");
        for (int i = 0; i < mesh->dimension; i++)
            printf(" %g", (end ? mesh->upper : mesh->lower)[mesh->axes[i]]);
    }
    printf("\n");
}

static fcfv_status init(int argc, char **argv, Pool *pool, fcfv_mesh **mesh, fcfv_error *error) {
    const Syntax syntax = {.operands = "one mesh", .fewest = 1, .most = 1};
    Words operands;
    TRY(arguments_parse(argc, argv, &syntax, &operands, error));
    const char *path = operands.word[0];
    TRY(fcfv_mesh_read(path, 1, mesh, error));
    TRY(guess_axis(mesh, error));
    const fcfv_mesh_info info = fcfv_mesh_describe(*mesh);
    for (int n = 0; n < info.notes; n++)
        console_print(stderr, "note: %s\n", info.note[n]);
    print_head(pool, mesh_path_for_output(pool, path), &info);
    if (fcfv_mesh_axis(*mesh) >= 0)
        printf("axis = %c                      # axisymmetric flow; %c is the swirl\n",
               'x' + fcfv_mesh_axis(*mesh), "uvw"[info.axes[2]]);
    TRY(print_boundaries(pool, *mesh, error));
    print_tail(&info);
    return pool_check(pool, error);
}

int command_init(int argc, char **argv) {
    Pool pool = {0};
    fcfv_mesh *mesh = NULL;
    fcfv_error error;
    const fcfv_status status = init(argc, argv, &pool, &mesh, &error);
    fcfv_mesh_free(mesh);
    pool_free(&pool);
    return console_finish(status, &error);
}
