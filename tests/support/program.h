/* Runs the program as a user does, in the test's scratch folder. */
#ifndef SUPPORT_PROGRAM_H
#define SUPPORT_PROGRAM_H

#include <jansson.h>
#include <sys/resource.h>
#include <sys/types.h>

#include "support/support.h"

typedef struct {
    int status;
    const char *out, *err; /* valid until the test ends */
} Outcome;

/* Zero is no limit. */
typedef struct {
    rlim_t file_bytes, memory_bytes;
} Limits;

#define ARGUMENTS(...) ((const char *const[]){"fcfv", __VA_ARGS__, NULL})
#define FCFV(...) program_wait(program_start(ARGUMENTS(__VA_ARGS__), (Limits){0}))

/* One at a time. Its output goes to the scratch files .stdout and .stderr. */
pid_t program_start(const char *const *arguments, Limits limits);
Outcome program_wait(pid_t program);

/* Each fails the test unless the status is as said, and gives the outcome back. */
Outcome succeeds(Outcome outcome);
Outcome fails(Outcome outcome, int status, const char *words);

/* Both are valid until the test ends. `folder` is in the scratch folder. */
json_t *parsed_json(const char *text);
json_t *summary_in(const char *folder);
/* Follows a path such as "boundaries/lid/force/0". NULL if there is no such member. */
json_t *json_at(json_t *root, const char *path);
double number_at(json_t *root, const char *path);

bool scratch_has(const char *name);
const char *scratch_contents(const char *name);

/* Small cases: a unit cavity at Re 10, and a channel of 4 by 1 whose ends are left to the test. */
#define CAVITY_CASE                                                                                \
    "[mesh]\ngenerate = box\nsize = 6 6\n[fluid]\nkinematic_viscosity = 0.1\n"                     \
    "[boundary ymax]\ntype = velocity\nu = 1\n[boundary default]\ntype = wall\n"
#define CHANNEL_CASE                                                                               \
    "[mesh]\ngenerate = box\nsize = 16 8\nupper = 4 1\n[fluid]\nkinematic_viscosity = 0.1\n"       \
    "[boundary default]\ntype = wall\n"

/* For loop tests: the value of --set that chooses each scheme. */
enum { SCHEMES = 3 };
const char *scheme_setting(int scheme);

/* Unit squares of 4 by 4 quadrilaterals, side by side with gaps, as a Gmsh file. */
typedef struct {
    const char *side[4]; /* names: left, right, bottom, top; NULL leaves a side in no group */
    const char *all;     /* if set, names a group that overlaps them */
    int extra_squares;
    bool in_xz; /* at y = 7, instead of in the xy plane */
} Squares;

const char *scratch_squares(const char *name, Squares squares);

#endif
