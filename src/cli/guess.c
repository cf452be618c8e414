#include "cli/guess.h"

#include <ctype.h>
#include <stdlib.h>
#include <string.h>

#include "base/numeric.h"

/* The first that matches decides. A short word must stand alone: "in" is not in "fin". */
static const struct {
    const char *word;
    Guess guess;
} CLUES[] = {
    {"periodic", GUESS_PAIRED}, {"cyclic", GUESS_PAIRED},      {"wedge", GUESS_PAIRED},
    {"noslip", GUESS_WALL},     {"no_slip", GUESS_WALL},       {"no-slip", GUESS_WALL},
    {"no slip", GUESS_WALL},    {"symm", GUESS_SYMMETRY},      {"sym", GUESS_SYMMETRY},
    {"slip", GUESS_SYMMETRY},   {"moving", GUESS_MOVING_WALL}, {"lid", GUESS_MOVING_WALL},
    {"wall", GUESS_WALL},       {"inlet", GUESS_INLET},        {"inflow", GUESS_INLET},
    {"in", GUESS_INLET},        {"outlet", GUESS_OUTLET},      {"outflow", GUESS_OUTLET},
    {"exit", GUESS_OUTLET},     {"out", GUESS_OUTLET},         {"axis", GUESS_AXIS},
    {"far", GUESS_FAR_FIELD},   {"farfield", GUESS_FAR_FIELD}, {"freestream", GUESS_FAR_FIELD},
    {"cylinder", GUESS_WALL},   {"sphere", GUESS_WALL},        {"foil", GUESS_WALL},
    {"body", GUESS_WALL},       {"obstacle", GUESS_WALL},      {"baffle", GUESS_WALL},
    {"plate", GUESS_WALL},      {"per", GUESS_PAIRED}};

static bool is_word_edge(char before, char after) {
    return !isalpha((unsigned char)before) || !isalpha((unsigned char)after) ||
           (islower((unsigned char)before) && isupper((unsigned char)after));
}

static bool mentions(const char *text, const char *word) {
    const size_t length = strlen(word);
    for (const char *at = text; (at = strcasestr(at, word)); at++)
        if (length > 3 || ((at == text || is_word_edge(at[-1], at[0])) &&
                           is_word_edge(at[length - 1], at[length])))
            return true;
    return false;
}

static Guess first_clue(const char *text) {
    for (int c = 0; c < COUNT(CLUES); c++)
        if (mentions(text, CLUES[c].word))
            return CLUES[c].guess;
    return GUESS_UNKNOWN;
}

/* Fluent's and CGNS's types that their words would not give away. */
static Guess guess_type(const char *patch_type) {
    static const struct {
        const char *type;
        Guess guess;
    } types[] = {{"shadow", GUESS_PAIRED},           {"axis", GUESS_AXIS},
                 {"pressure-inlet", GUESS_PRESSURE}, {"inlet-vent", GUESS_PRESSURE},
                 {"intake-fan", GUESS_PRESSURE},     {"exhaust-fan", GUESS_OUTLET},
                 {"BCWallInviscid", GUESS_SYMMETRY}, {"BCExtrapolate", GUESS_OUTLET}};
    for (int t = 0; t < COUNT(types); t++)
        if (strcasecmp(patch_type, types[t].type) == 0)
            return types[t].guess;
    return first_clue(patch_type);
}

/* Exporters give these two to every boundary that the user has left without a type. */
bool guess_is_disputed(const char *name, const char *patch_type) {
    const Guess by_name = first_clue(name);
    if (strcmp(patch_type, "wall") == 0 || strcmp(patch_type, "BCWall") == 0)
        return by_name == GUESS_INLET || by_name == GUESS_OUTLET;
    return strcmp(patch_type, "pressure-outlet") == 0 &&
           (by_name == GUESS_INLET || by_name == GUESS_WALL || by_name == GUESS_MOVING_WALL);
}

/* Such as "inlet", "walls" or "Outlet-2", but not "inlet_pipe". */
static bool is_bare_word(const char *name) {
    const size_t length = strcspn(name, "0123456789_-. ");
    return name[length + strspn(name + length, "0123456789_-. ")] == '\0' &&
           length <= strlen("outflow");
}

/* The file's own type is the better witness, but it does not say whether a wall moves. */
Guess guess_boundary(const char *name, const char *patch_type) {
    const Guess by_name = first_clue(name), by_type = guess_type(patch_type);
    if (guess_is_disputed(name, patch_type) && is_bare_word(name))
        return by_name;
    if (by_type == GUESS_WALL && by_name == GUESS_MOVING_WALL)
        return by_name;
    return by_type == GUESS_UNKNOWN ? by_name : by_type;
}

/* Whether some boundary is called an axis, and if `no_area` is set, lies on it. */
static bool has_axis(const fcfv_mesh *mesh, bool no_area) {
    const int boundaries = fcfv_mesh_describe(mesh).boundaries;
    for (int b = 0; b < boundaries; b++) {
        const fcfv_boundary_info set = fcfv_mesh_boundary(mesh, b);
        if (guess_boundary(set.name, set.patch_type) == GUESS_AXIS && set.faces > 0 &&
            (!no_area || set.area == 0))
            return true;
    }
    return false;
}

/* A 3D mesh revolves only if it is a wedge, and then about one axis alone. */
fcfv_status guess_axis(fcfv_mesh **mesh, fcfv_error *error) {
    const bool solid = fcfv_mesh_describe(*mesh).dimension == 3;
    for (int axis = 0; axis < 3 && (solid || has_axis(*mesh, false)); axis++) {
        fcfv_mesh *revolved;
        const fcfv_status status = fcfv_mesh_revolve(*mesh, axis, &revolved, error);
        if (status == FCFV_NO_MEMORY)
            return status;
        if (status == FCFV_OK && (solid || has_axis(revolved, true))) {
            fcfv_mesh_free(*mesh);
            *mesh = revolved;
            break;
        }
        fcfv_mesh_free(revolved);
    }
    return FCFV_OK;
}

/* One face of one boundary. The two sides of a baffle differ in their normals. */
typedef struct {
    double place[6];
    int boundary, boundary_faces;
} Member;

static int compare_places(const Member *a, const Member *b) {
    for (int i = 0; i < COUNT(a->place); i++)
        if (a->place[i] != b->place[i])
            return a->place[i] < b->place[i] ? -1 : 1;
    return 0;
}

static int compare_members(const void *first, const void *second) {
    const Member *a = first, *b = second;
    const int order = compare_places(a, b), larger = a->boundary_faces - b->boundary_faces;
    return order ? order : larger ? larger : a->boundary - b->boundary;
}

/* Only counts, if `members` is NULL. */
static size_t list_members(const fcfv_mesh *mesh, Member *members) {
    size_t count = 0;
    for (int b = 0; b < fcfv_mesh_describe(mesh).boundaries; b++) {
        const fcfv_boundary_info set = fcfv_mesh_boundary(mesh, b);
        if (set.unnamed || strcmp(set.patch_type, FCFV_PATCH_GROUP) == 0)
            continue;
        for (int f = 0; f < fcfv_mesh_outer_faces(mesh, b); f++, count++) {
            if (!members)
                continue;
            const fcfv_face face = fcfv_mesh_face(mesh, b, f);
            members[count] = (Member){.boundary = b, .boundary_faces = set.faces};
            memcpy(members[count].place, face.centre, sizeof face.centre);
            memcpy(members[count].place + 3, face.normal, sizeof face.normal);
        }
    }
    return count;
}

fcfv_status find_overlaps(Pool *pool, const fcfv_mesh *mesh, Overlaps *overlaps,
                          fcfv_error *error) {
    const fcfv_mesh_info info = fcfv_mesh_describe(mesh);
    const size_t count = list_members(mesh, NULL);
    Member *members = NEW(pool, Member, count);
    overlaps->gives_way = NEW(pool, bool, info.boundaries);
    TRY(pool_check(pool, error));
    list_members(mesh, members);
    qsort(members, count, sizeof *members, compare_members);
    for (size_t m = 1; m < count; m++)
        if (compare_places(&members[m - 1], &members[m]) == 0)
            overlaps->gives_way[members[m].boundary] = true;
    int covered = 0;
    for (size_t m = 0; m < count; m++)
        covered += !overlaps->gives_way[members[m].boundary];
    overlaps->leaves_faces = covered < info.boundary_faces;
    return FCFV_OK;
}
