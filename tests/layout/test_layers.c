/* Runs tests/layout/check on the project, and on small trees that break each of its rules. */
#include <stdio.h>

#include "base/numeric.h"
#include "support/shell.h"
#include "support/support.h"

START_TEST(the_project_keeps_its_layers) {
    output_of("tests/layout/check . " BUILD_FOLDER "/objects >&2");
}

typedef struct {
    const char *path, *text; /* the path is under src */
} Source;

#define CALLS(caller, callee) "void " callee "(void); void " caller "(void) { " callee "(); }\n"
#define DEFINES(name) "void " name "(void) {}\n"

enum { MOST_SOURCES = 3 };

static const struct {
    const char *fault; /* NULL if there is none */
    Source sources[MOST_SOURCES];
} TREES[] = {
    {NULL,
     {{"cli/a.h", "#include \"report/a.h\"\n#include \"base/a.h\"\n#include \"fcfv.h\"\n"},
      {"linear/schwarz/a.h", "#include \"linear/a.h\"\n#include <sys/stat.h>\n"},
      {"scheme/a.h", "FCFV_HYBRID has a pressure\n"}}},
    {NULL, {{"cli/a.c", CALLS("a", "fcfv_b")}, {"api/b.c", DEFINES("fcfv_b")}}},
    {"src/flow/a.h: is in no folder", {{"flow/a.h", ""}}},
    {"src/a.h: is in no folder", {{"a.h", ""}}},
    {"a.h:2: includes mesh/b.h, from a later", {{"lu/kernels/a.h", "\n#include \"mesh/b.h\"\n"}}},
    {"from a later", {{"report/a.h", "# include <cli/b.h>\n"}}},
    {"from a later", {{"case/a.h", "#include \"report/b.h\"\n"}}},
    {"relative path", {{"lu/a.h", "#include \"../mesh/b.h\"\n"}}},
    {"private to the library", {{"case/a.h", "#include \"api/b.h\"\n"}}},
    {"uses b, which is private", {{"cli/a.c", CALLS("a", "b")}, {"mesh/b.c", DEFINES("b")}}},
    {"uses fcfv_b, from a later",
     {{"mesh/a.c", CALLS("a", "fcfv_b")}, {"api/b.c", DEFINES("fcfv_b")}}},
    {"in a circle",
     {{"mesh/a.c", CALLS("a", "b")}, {"mesh/b.c", CALLS("b", "c")}, {"mesh/c.c", CALLS("c", "a")}}},
    {"names a scheme", {{"system/a.h", "if (kind == FCFV_SECOND_ORDER)\n"}}},
    {"names a scheme", {{"cli/a.h", "strcmp(name, \"hybrid\")\n"}}},
    {"branches on it", {{"results/a.h", "if (problem->scheme != 0)\n"}}},
    {"branches on it", {{"api/a.h", "switch (problem->scheme) {\n"}}},
    {"belongs to one scheme",
     {{"system/a.c", CALLS("a", "hybrid_cell")}, {"scheme/b.c", DEFINES("hybrid_cell")}}},
    {"speaks of fluids", {{"linear/schwarz/a.h", "/* The Pressure rows. */\n"}}},
    {"speaks of fluids", {{"nonlinear/a.h", "double reynolds_number;\n"}}}};

static void add_source(Source source) {
    char command[200];
    scratch_text("new", source.text);
    snprintf(command, sizeof command, "install -D $T/new $T/src/%s", source.path);
    output_of(command);
}

START_TEST(each_fault_is_found_and_nothing_else) {
    add_source((Source){"base/sound.c", DEFINES("sound")});
    for (int s = 0; s < MOST_SOURCES && TREES[_i].sources[s].path; s++)
        add_source(TREES[_i].sources[s]);
    output_of("for c in $(find $T/src -name '*.c'); do cc -c $c -o ${c%.c}.o; done");
    if (TREES[_i].fault) {
        const char *faults = output_of("! tests/layout/check $T $T");
        ASSERT_CONTAINS(faults, TREES[_i].fault);
    } else {
        ck_assert_str_eq(output_of("tests/layout/check $T $T"), "");
    }
}

void add_tests(TCase *tests) {
    tcase_add_test(tests, the_project_keeps_its_layers);
    tcase_add_loop_test(tests, each_fault_is_found_and_nothing_else, 0, COUNT(TREES));
}
