#include "base/numeric.h"
#include "base/random.h"
#include "case/case.h"
#include "case/phrase.h"
#include "support/support.h"

#define MESH "[mesh]\ngenerate = box\nsize = 2 2\n"
#define FLUID "[fluid]\nviscosity = 1\n"
#define SETTINGS(...) ((const char *const[]){__VA_ARGS__, NULL})

static const char FULL[] =
    "; every kind of section\n"
    "[mesh]\ngenerate = annulus\ncells = prism\nsize = 2, N (N - 1)\n"
    "first_layer = 10\nradii = 100 200\nscale = 1e-3\n"
    "[constants]\nN = 2*n\nn = 3\n"
    "[fluid]\ndynamic_viscosity = 2\ndensity = 1000\n"
    "[model]\nscheme = original\nbeta = 30\nfz = -9.81\n"
    "[boundary inner]\ntype = velocity\nu = -y*n\nw = 4 # along\n"
    "[boundary \"default\"]\ntype = inlet\nflow_rate = 5\nprofile = developed\n"
    "[boundary default]\ntype = outlet\npressure = 7\n"
    "[solver]\nmax_iterations = 9\nprecision = double\n"
    "[exact]\np = x\n[reference]\narea = pi\n[probe a]\nat = 1 2 3\n"
    "[line ../b]\nfrom = 0 0 0\nto = 1 1 1\n[output]\nmatrix = yes\n";

/* `settings` may be NULL. */
static fcfv_status parse(const char *text, const char *const *settings, Case *spec,
                         fcfv_error *error) {
    int count = 0;
    while (settings && settings[count])
        count++;
    return case_parse(&(Text){"dir/a.ini", (char *)text, strlen(text)}, settings, count, spec,
                      error);
}

static void assert_refused(const char *text, const char *const *settings, const char *words) {
    Case spec;
    fcfv_error error;
    ck_assert_msg(parse(text, settings, &spec, &error) == FCFV_BAD_INPUT, "not refused: %s", words);
    ASSERT_CONTAINS(error.message, words);
    case_free(&spec);
}

START_TEST(each_value_reaches_its_place) {
    Case spec;
    fcfv_error error;
    ASSERT_OK(parse(FULL, NULL, &spec, &error));
    const fcfv_grid *grid = &spec.mesh.grid;
    ck_assert(grid->shape == FCFV_ANNULUS && grid->cells == FCFV_PRISM);
    ck_assert(grid->size[0] == 2 && grid->size[1] == 6 && grid->size[2] == 5);
    ck_assert(grid->first_layer[0] == 0.01 && grid->first_layer[1] == 0 && grid->radii[1] == 0.2);

    const fcfv_problem *problem = &spec.problem;
    ck_assert(problem->kinematic_viscosity == 0.002 && problem->density == 1000);
    ck_assert(problem->scheme == FCFV_ORIGINAL && problem->beta == 30);
    ck_assert(problem->max_iterations == 9 && problem->precision == FCFV_DOUBLE);
    ck_assert(!problem->body_force.function && problem->body_force.constant[2] == -9.81);

    const fcfv_condition *c = problem->conditions;
    Vector u;
    c[0].data.function(c[0].data.context, (Vector){0, 2, 0}, u);
    ck_assert(c[0].kind == FCFV_VELOCITY && u[0] == -6 && u[1] == 0 && u[2] == 4);
    ck_assert_str_eq(c[0].origin, "dir/a.ini:19");
    ck_assert_str_eq(c[1].boundary, "default");
    ck_assert(c[1].kind == FCFV_INLET_FLOW_RATE && c[1].data.constant[0] == 5 && c[1].developed);
    ck_assert(!c[2].boundary && c[2].kind == FCFV_OUTLET && c[2].data.constant[0] == 7);
    ck_assert(spec.has_exact && spec.write_matrix && spec.probes[0].at.item[2] == 3);
    ck_assert_str_eq(spec.lines[0].file, "_._b.csv");
    ck_assert_str_eq(spec.text, FULL);
    ck_assert_str_eq(spec.remarks, "");
    case_free(&spec);
}
END_TEST

START_TEST(names_and_paths_may_hold_any_text) {
    static const char *const cases[][2] = {{"a b", "a b"},
                                           {"a#b", "a#b"},
                                           {"pump's inlet", "pump's inlet"},
                                           {"\"a # b\"", "a # b"},
                                           {"'a \"b\" ; c'", "a \"b\" ; c"},
                                           {"\"a\"\"b\"", "a\"b"},
                                           {"a]=[b.c", "a]=[b.c"},
                                           {"\xC2\xA0\tentr\xC3\xA9"
                                            "e ",
                                            "entr\xC3\xA9"
                                            "e"}};
    for (int c = 0; c < COUNT(cases); c++) {
        Pool pool = {0};
        Case spec;
        fcfv_error error;
        const char *text = phrase_of(&pool,
                                     " [ MESH ] ; it's \xE9\n\tFile\t=%s # 'x\n" FLUID
                                     "[Boundary %s] # ]\nTYPE='Wall'",
                                     cases[c][0], cases[c][0]);
        ASSERT_OK(parse(text, NULL, &spec, &error));
        ck_assert_str_eq(spec.problem.conditions[0].boundary, cases[c][1]);
        ck_assert_str_eq(spec.mesh.file, phrase_of(&pool, "dir/%s", cases[c][1]));
        case_free(&spec);
        pool_free(&pool);
    }
}
END_TEST

START_TEST(mistakes_are_refused_with_their_place_and_cure) {
    static const char *const cases[][2] = {
        {"$MeshFormat\n", "a.ini:1: a case starts with a section"},
        {MESH, "needs a section [fluid]"},
        {FLUID, "needs a section [mesh]"},
        {FLUID "[mesh]\n", "a.ini:3: [mesh] needs the key generate or file"},
        {MESH "[fluid\n", "a.ini:4: the title of a section must end with ']'"},
        {MESH "[fliud]\n", "a.ini:4: unknown section [fliud]; did you mean 'fluid'?"},
        {MESH "[inlet]\n", "boundary NAME"},
        {MESH FLUID "[MESH]\n", "a.ini:6: [MESH] is given twice, first on line 1"},
        {MESH FLUID "[probe]\n", "needs a name"},
        {MESH "[fluid water]\n", "takes no name"},
        {MESH FLUID "Viscosity = 2\n", "a.ini:6: viscosity is given twice, first on line 5"},
        {MESH FLUID "densty = 2\n",
         "a.ini:6: unknown key 'densty' in [fluid]; did you mean 'density'"},
        {MESH FLUID "tolerance = 2\n", "it belongs in [solver]"},
        {MESH FLUID "density: 2\n", "a.ini:6: expected 'key = value'"},
        {MESH FLUID "density = # 2\n", "density has no value"},
        {MESH FLUID "density = \"2\n", "quotes"},
        {MESH FLUID "density = 2\n",
         "a.ini:5: viscosity = 1: with a density of 2 this is ambiguous"},
        {MESH FLUID "dynamic_viscosity = 2\n", "either viscosity or dynamic_viscosity"},
        {MESH "[fluid]\nviscosity = 0,001\n", "a.ini:5: viscosity = 0,001: a comma"},
        {MESH "[fluid]\nviscosity = 0\n", "viscosity = 0: it must be positive"},
        {MESH "[fluid]\nviscosity = 1 + x\n", "cannot depend on x"},
        {MESH FLUID "[model]\nscheme = second_order\n", "did you mean 'second-order'"},
        {MESH FLUID "[solver]\nmax_iterations = 2.5\n", "whole number"},
        {MESH FLUID "[output]\nmatrix = maybe\n", "yes or no"},
        {MESH FLUID "[boundary a]\nu = 1\n", "[boundary a] needs the key type, one of wall,"},
        {MESH FLUID "[boundary a]\ntype = wall\nu = 1\n",
         "a.ini:8: u does not apply with type = wall; it is for type = velocity"},
        {MESH FLUID "[boundary a]\ntype = inlet\n", "speed or flow_rate"},
        {MESH FLUID "[probe a]\nat = 1,5 2\n", "comma"},
        {MESH FLUID "[probe a]\nat = 1 - 0.5 2\n", "parentheses"},
        {MESH FLUID "[probe a]\nat = 1 2 3 4\n", "2 to 3 numbers, not 4"},
        {MESH FLUID "[line a/]\nfrom=0 0\nto=1 1\n[line A:]\nfrom=0 0\nto=1 1\n", "A_.csv"},
        {FLUID MESH "file = a.msh\n", "either generate or file"},
        {FLUID MESH "radii = 1 2\n", "it is for generate = annulus"},
        {FLUID MESH "cells = prism\n", "needs 3 counts"},
        {FLUID MESH "upper = 1 1 1\n", "needs 2 numbers"},
        {FLUID MESH "first_layer = 0 0 1\n", "one for each of the 2"},
        {FLUID "[mesh]\nfile = a\nsize = 2 2\n", "size does not apply with file = a"},
        {FLUID "[mesh]\ngenerate = box\nsize = 2 1e10\n", "whole number"},
        {"[constants]\nH = 1\nL = 2*h\n", "a.ini:3: L = 2*h: unknown name 'h'; did you mean 'H'?"},
        {"[constants]\na = b\nb = 1/0\n", "a.ini:3: b = 1/0: the value is infinite"},
        {"[constants]\na = b\nb = a\n", "a is defined in terms of itself"},
        {"[constants]\nx = 1\n", "built in"},
        {"[constants]\nmax = 1\n", "built in"},
        {"[constants]\n2a = 1\n", "does not start with a digit"}};
    for (int c = 0; c < COUNT(cases); c++)
        assert_refused(cases[c][0], NULL, cases[c][1]);
}
END_TEST

START_TEST(settings_change_add_and_displace) {
    Case spec;
    fcfv_error error;
    ASSERT_OK(parse(FULL,
                    SETTINGS("constants.n=4", "constants.k = n/8", "FLUID.kinematic_viscosity=k",
                             "boundary inner.type=wall", "boundary \"a.b=c\".type=velocity",
                             "boundary \"a.b=c\".u=x<1.5?0.e0==0:2", "model.scheme=second-order",
                             "constants.K=1"),
                    &spec, &error));
    ck_assert_int_eq(spec.mesh.grid.size[1], 8);
    ck_assert_double_eq(spec.problem.kinematic_viscosity, 0.5);
    ck_assert_int_eq(spec.problem.conditions[0].kind, FCFV_WALL);
    ck_assert_int_eq(spec.problem.condition_count, 4);
    ck_assert_str_eq(spec.problem.conditions[3].boundary, "a.b=c");
    ASSERT_CONTAINS(spec.remarks, "a.ini:13: dynamic_viscosity gives way");
    ASSERT_CONTAINS(spec.remarks, "a.ini:21: u gives way");
    ASSERT_CONTAINS(spec.remarks, "a.ini:17: beta has no effect with scheme = second-order");
    ASSERT_CONTAINS(spec.remarks, "nothing uses K; did you mean 'k'?");

    Case again;
    ASSERT_OK(parse(spec.text, NULL, &again, &error));
    ck_assert(again.problem.kinematic_viscosity == 0.5 && again.mesh.grid.size[1] == 8);
    ck_assert(again.problem.conditions[0].kind == FCFV_WALL && again.boundary_count == 4);
    case_free(&again);
    case_free(&spec);

    assert_refused(FULL, SETTINGS("density=2"), "setting 'density=2': expected SECTION.KEY=VALUE");
    assert_refused(FULL, SETTINGS("fluid.density="), "has no value");
    assert_refused(FULL, SETTINGS("fluid.density=1\n[a]"), "one line");
    assert_refused(FULL, SETTINGS("fluid.rho=2"), "setting 'fluid.rho=2': unknown key");
    assert_refused(FULL, SETTINGS("boundary default.u=2"), "does not apply");
}
END_TEST

START_TEST(any_name_survives_quoting) {
    static const char letters[] = "ab \t#;\"'[]=.\\";
    Random random = {3};
    for (int trial = 0; trial < 500; trial++) {
        char name[8] = "";
        for (int i = random_below(&random, 7); i >= 0; i--)
            name[i] = letters[random_below(&random, COUNT(letters) - 1)];
        Pool pool = {0};
        Case spec;
        fcfv_error error;
        const char *quoted = ini_quote(&pool, name);
        ASSERT_OK(parse(phrase_of(&pool, MESH FLUID "[probe %s] # 'a\"\nat = 0 0", quoted), NULL,
                        &spec, &error));
        ck_assert_str_eq(spec.probes[0].section->name, name);
        case_free(&spec);
        pool_free(&pool);
    }
}
END_TEST

START_TEST(sizes_past_the_limits_are_refused) {
    Pool pool = {0};
    Phrase sections = {.pool = &pool}, keys = {.pool = &pool}, chain = {.pool = &pool};
    phrase_add(&keys, "[constants]\n");
    phrase_add(&chain, "[constants]\n");
    for (int i = 0; i <= MAX_SECTIONS; i++) {
        phrase_add(&sections, "[probe %d]\n", i);
        phrase_add(&keys, "a%d = 1\n", i);
        if (i <= MAX_DEPTH)
            phrase_add(&chain, "a%d = a%d\n", i, i + 1);
    }
    assert_refused(sections.text, NULL, "a.ini:4097: a case may have at most 4096 sections");
    assert_refused(keys.text, NULL, "a.ini:1002: a section may have at most 1000 keys");
    assert_refused(chain.text, NULL, "more than 64 constants");
    assert_refused(phrase_of(&pool, "#%*s", MAX_LINE_BYTES, ""), NULL, "at most 100000 bytes");
    pool_free(&pool);
}
END_TEST

/* What is accepted must be accepted again as it is rendered, and what is not must say where. */
START_TEST(damaged_cases_are_read_or_refused_cleanly) {
    static const char letters[] = "\n\n []=#;\"'(),.-+*^?:<e019x\xC3\xA0";
    Random random = {11};
    int accepted = 0;
    for (int trial = 0; trial < 1500; trial++) {
        char text[sizeof FULL];
        memcpy(text, FULL, sizeof text);
        for (int damage = random_below(&random, 3); damage >= 0; damage--)
            text[random_below(&random, COUNT(text) - 1)] =
                letters[random_below(&random, COUNT(letters) - 1)];
        Case spec, again = {0};
        fcfv_error error;
        const fcfv_status status = parse(text, SETTINGS("fluid.density=5"), &spec, &error);
        accepted += status == FCFV_OK;
        if (status == FCFV_OK
                ? parse(spec.text, NULL, &again, &error) != FCFV_OK
                : !strstr(error.message, "a.ini") && !strstr(error.message, "setting"))
            ck_abort_msg("%s, for:\n%s", error.message, text);
        case_free(&again);
        case_free(&spec);
    }
    ck_assert(accepted > 30 && accepted < 750);
}
END_TEST

static fcfv_status parse_and_free(void *context) {
    Case spec;
    const fcfv_status status = parse(FULL, context, &spec, NULL);
    case_free(&spec);
    return status;
}

START_TEST(running_out_of_memory_is_reported) {
    fail_each_allocation(parse_and_free,
                         (void *)SETTINGS("probe \"b #\".at=1 2", "fluid.kinematic_viscosity=1"));
}
END_TEST

void add_tests(TCase *tests) {
    tcase_add_test(tests, each_value_reaches_its_place);
    tcase_add_test(tests, names_and_paths_may_hold_any_text);
    tcase_add_test(tests, mistakes_are_refused_with_their_place_and_cure);
    tcase_add_test(tests, settings_change_add_and_displace);
    tcase_add_test(tests, any_name_survives_quoting);
    tcase_add_test(tests, sizes_past_the_limits_are_refused);
    tcase_add_test(tests, damaged_cases_are_read_or_refused_cleanly);
    tcase_add_test(tests, running_out_of_memory_is_reported);
}
