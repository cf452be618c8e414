/* Cases that trouble other solvers, from the case file to the numbers. */
#include "base/numeric.h"
#include "case/phrase.h"
#include "support/program.h"

#define OPEN_ENDS                                                                                  \
    "[boundary xmin]\ntype = velocity\nu = 6*y*(1 - y)\n[boundary xmax]\ntype = outlet\n"
#define SQUARE_CAVITY                                                                              \
    "[mesh]\nfile = a.msh\n[fluid]\nviscosity = 0.1\n[model]\nlength = 1\nvelocity = 1\n"          \
    "[boundary top]\ntype = velocity\nu = 1\n[boundary default]\ntype = wall\n"                    \
    "[probe a]\nat = 0.3 0.6\n"

static json_t *solve(const char *text, int scheme) {
    succeeds(FCFV("run", scratch_text("a.ini", text), "--set", scheme_setting(scheme)));
    return summary_in("a.out");
}

static const char *refusal(const char *text, const char *words) {
    scratch_text("a.ini", text);
    const Outcome outcome = fails(FCFV("run", "a.ini"), 2, words);
    ck_assert(!scratch_has("a.out") && !*outcome.out);
    return outcome.err;
}

START_TEST(boundaries_left_out_or_misspelt_are_refused_with_the_names) {
    const char *message = refusal("[mesh]\ngenerate = box\nsize = 2 2\n[fluid]\nviscosity = 1\n"
                                  "[boundary xmin]\ntype = wall\n",
                                  "ymax");
    ASSERT_CONTAINS(message, "xmax");
    message = refusal(CHANNEL_CASE "[boundary xmni]\ntype = wall\n", "a.ini:9");
    ASSERT_CONTAINS(message, "xmin");
    refusal(CHANNEL_CASE "[boundary xmin]\ntype = wall\n[boundary XMIN]\ntype = slip\n",
            "a.ini:11");
    scratch_squares("a.msh", (Squares){.side = {"left", "right", NULL, "top"}});
    refusal("[mesh]\nfile = a.msh\n[fluid]\nviscosity = 1\n[boundary left]\ntype = wall\n"
            "[boundary right]\ntype = wall\n[boundary top]\ntype = wall\n",
            "default");
    json_t *summary = solve(CHANNEL_CASE "[boundary XMin]\ntype = inlet\nspeed = 2\n"
                                         "[boundary xmax]\ntype = outlet\n",
                            0);
    ASSERT_RELATIVE(number_at(summary, "boundaries/xmin/flow_rate"), -2, 1e-12);
}
END_TEST

START_TEST(faults_in_data_are_refused_with_the_key_and_the_point) {
    const char *message =
        refusal(CHANNEL_CASE "[boundary xmin]\ntype = velocity\nv = sqrt(y - 0.1)\n",
                "a.ini:11: v = sqrt(y - 0.1)");
    ASSERT_CONTAINS(message, "(0, 0.0625, 0)");
    refusal(CHANNEL_CASE "[model]\nfy = ln(x - 1)\n", "a.ini:10: fy = ln(x - 1)");
    ck_assert(!strstr(refusal(CAVITY_CASE "[exact]\np = sqrt(x - 2)\n", "p = sqrt"), "Newton"));
    refusal(CHANNEL_CASE "[model]\nfz = 1\n", "2D, in the xy plane");
    refusal(CHANNEL_CASE "[probe far]\nat = 5 0.5\n",
            "a.ini:10: at = 5 0.5: probe 'far' is outside");
    refusal(CHANNEL_CASE "[line far]\nfrom = 5 0\nto = 5 1\n", "every point of line 'far'");
    refusal("[mesh]\nfile = none.msh\n[fluid]\nviscosity = 1\n", "a.ini:2: none.msh");
    refusal("[mesh]\ngenerate = box\nsize = 2 2 2\n[fluid]\nviscosity = 1\n[probe a]\nat = 0 0\n",
            "three numbers");
}
END_TEST

START_TEST(each_of_two_cavities_is_solved_as_if_alone) {
    scratch_squares("a.msh", (Squares){.side[3] = "top"});
    json_t *one = solve(SQUARE_CAVITY, _i);
    scratch_squares("a.msh", (Squares){.side[3] = "top", .extra_squares = 1});
    json_t *two = solve(SQUARE_CAVITY "[probe b]\nat = 2.3 0.6\n", _i);
    const double pressure = number_at(one, "probes/a/pressure");
    ASSERT_RELATIVE(number_at(two, "probes/a/pressure"), pressure, 1e-6);
    ASSERT_RELATIVE(number_at(two, "probes/b/pressure"), pressure, 1e-6);
}
END_TEST

START_TEST(a_mesh_in_the_xz_plane_keeps_its_axes) {
    scratch_squares("a.msh", (Squares){.side[3] = "top"});
    json_t *xy = solve(SQUARE_CAVITY "[reference]\n", _i);
    scratch_squares("a.msh", (Squares){.side[3] = "top", .in_xz = true});
    json_t *xz = solve(SQUARE_CAVITY "[reference]\n", _i);
    static const char *const same[][2] = {{"probes/a/velocity/0", "probes/a/velocity/0"},
                                          {"probes/a/velocity/1", "probes/a/velocity/2"},
                                          {"boundaries/top/force/1", "boundaries/top/force/2"},
                                          {"boundaries/unnamed/cl", "boundaries/unnamed/cl"}};
    for (int s = 0; s < COUNT(same); s++)
        ASSERT_RELATIVE(number_at(xz, same[s][1]), number_at(xy, same[s][0]), 1e-6);
    ASSERT_RELATIVE(number_at(xz, "boundaries/top/moment/1"),
                    -number_at(xy, "boundaries/top/moment/2"), 1e-6);
    ck_assert_double_eq(number_at(xz, "boundaries/top/moment/0"), 0);
    ck_assert_double_eq(number_at(xz, "probes/a/at/1"), 7);
    fails(FCFV("run", "a.ini", "--set", "boundary top.v=1"), 2, "in the xz plane");
}
END_TEST

START_TEST(flow_that_cannot_leave_is_refused_and_a_sampling_error_is_balanced) {
    const char *message = refusal(CHANNEL_CASE "[boundary xmin]\ntype = velocity\nu = 1.25\n"
                                               "[boundary xmax]\ntype = velocity\nu = 0.75\n",
                                  "1.25");
    ASSERT_CONTAINS(message, "0.75");
    json_t *summary = solve(CHANNEL_CASE "[boundary xmin]\ntype = velocity\nu = 6*y*(1 - y)\n"
                                         "[boundary xmax]\ntype = velocity\nu = 1\n",
                            _i);
    const char *notes = json_string_value(json_at(summary, "notes/0"));
    ck_assert_ptr_nonnull(notes);
    ASSERT_CONTAINS(scratch_contents(".stderr"), "balanc");
}
END_TEST

/* With the reference values of each, the coefficients are the same numbers. */
START_TEST(units_change_neither_the_answer_nor_the_work) {
    static const char *const units[] = {"H = 1\nnu = 0.1\nrho = 1",
                                        "H = 1e-3\nnu = 1e-6\nrho = 998",
                                        "H = 1e-6\nnu = 1.5e-5\nrho = 1.2"};
    Pool pool = {0};
    json_t *first = NULL;
    for (int u = 0; u < COUNT(units); u++) {
        json_t *summary = solve(
            phrase_of(
                &pool,
                "[constants]\n%s\nU = 10*nu/H\n[mesh]\ngenerate = box\nsize = 8 6\n"
                "upper = 3*H H\n[fluid]\ndynamic_viscosity = nu*rho\ndensity = rho\n"
                "[reference]\nlength = H\nvelocity = U\n[boundary xmin]\ntype = inlet\n"
                "speed = U\n[boundary xmax]\ntype = outlet\n[boundary default]\ntype = wall\n",
                units[u]),
            _i);
        first = first ? first : summary;
        ASSERT_RELATIVE(number_at(summary, "reynolds"), 10, 1e-12);
        ASSERT_RELATIVE(number_at(summary, "boundaries/ymin/cd"),
                        number_at(first, "boundaries/ymin/cd"), 1e-7);
        ck_assert_double_eq(number_at(summary, "newton/iterations"),
                            number_at(first, "newton/iterations"));
    }
    pool_free(&pool);
}
END_TEST

START_TEST(creeping_flow_is_the_stokes_flow) {
    const char *force = "boundaries/ymax/force/0";
    scratch_text("a.ini", CAVITY_CASE);
    succeeds(FCFV("run", "a.ini", "--set", scheme_setting(_i), "--set", "fluid.viscosity=1e6"));
    const double creeping = number_at(summary_in("a.out"), force);
    succeeds(FCFV("run", "a.ini", "--set", scheme_setting(_i), "--set", "fluid.viscosity=1e6",
                  "--set", "model.equations=stokes"));
    ASSERT_RELATIVE(creeping, number_at(summary_in("a.out"), force), 1e-5);
}
END_TEST

/* Either way the walls must hold back a push of 4. */
START_TEST(pressure_or_a_body_force_alone_drives_a_flow) {
    static const char *const cases[] = {
        CHANNEL_CASE
        "[boundary xmin]\ntype = pressure\npressure = 4\n[boundary xmax]\ntype = pressure\n",
        CHANNEL_CASE "[boundary xmin]\ntype = pressure\n[boundary xmax]\ntype = pressure\n"
                     "[model]\nfx = 1\n"};
    for (int c = 0; c < COUNT(cases); c++) {
        json_t *summary = solve(cases[c], _i);
        ASSERT_RELATIVE(number_at(summary, "boundaries/ymin/momentum_force/0"), 2, 0.1);
        ck_assert_double_gt(number_at(summary, "boundaries/xmax/flow_rate"), 0.1);
    }
}
END_TEST

START_TEST(when_nothing_drives_the_flow_it_is_at_rest) {
    json_t *summary = solve(CHANNEL_CASE "[probe a]\nat = 1 0.3\n", _i);
    ck_assert(json_is_true(json_at(summary, "converged")));
    ck_assert_double_eq(number_at(summary, "probes/a/velocity/0"), 0);
    ck_assert_double_eq(number_at(summary, "boundaries/ymin/coefficient/0"), 0);
}
END_TEST

START_TEST(an_outlet_through_an_eddy_balances_and_warns) {
    json_t *summary = solve("[mesh]\ngenerate = box\nsize = 12 16\n"
                            "[fluid]\nviscosity = 0.004\n[boundary default]\ntype = wall\n"
                            "[boundary xmin]\ntype = velocity\nu = max(0, 24*(y - 0.5)*(1 - y))\n"
                            "[boundary xmax]\ntype = outlet\n",
                            _i);
    ASSERT_RELATIVE(number_at(summary, "boundaries/xmax/flow_rate"),
                    -number_at(summary, "boundaries/xmin/flow_rate"), 1e-7);
    const char *warning = json_string_value(json_at(summary, "warnings/0"));
    ck_assert_ptr_nonnull(warning);
    ASSERT_CONTAINS(warning, "%");
    ASSERT_CONTAINS(scratch_contents(".stderr"), warning);
}
END_TEST

START_TEST(a_cavity_converges_from_rest_at_high_reynolds_numbers) {
    scratch_text("a.ini", CAVITY_CASE "[probe a]\nat = 0.5 0.2\n");
    succeeds(FCFV("run", "a.ini", "--set", scheme_setting(_i), "--set", "mesh.size=24 24", "--set",
                  "mesh.first_layer=0.02", "--set", "fluid.viscosity=1/1000"));
    const double u = number_at(summary_in("a.out"), "probes/a/velocity/0");
    ck_assert(u > -0.5 && u < -0.02);
}
END_TEST

START_TEST(a_mesh_in_millimetres_shows_its_size_and_draws_a_warning) {
    scratch_text("a.ini", CAVITY_CASE "[solver]\nmax_iterations = 1\n");
    const Outcome outcome =
        fails(FCFV("run", "a.ini", "--set", "mesh.upper=200 200", "--set", "fluid.viscosity=1e-6",
                   "--set", "reference.length=200", "--set", "reference.velocity=1"),
              1, "domain size 200 x 200");
    ASSERT_CONTAINS(outcome.err, "Reynolds number 2e+08");
    ASSERT_CONTAINS(outcome.err, "laminar");
}
END_TEST

START_TEST(a_coefficient_comes_with_its_reference_values) {
    json_t *summary = solve(CHANNEL_CASE OPEN_ENDS "[reference]\nvelocity = 3\nlength = 0.5\n"
                                                   "centre = 0 2\ndirection = 0 -7\n",
                            0);
    const char *table = scratch_contents(".stdout");
    ASSERT_CONTAINS(table, "velocity 3, area 0.5 (default), density 1");
    ASSERT_CONTAINS(table, "ymin: Cd = ");
    const double along = number_at(summary, "boundaries/ymin/force/0") / 2.25;
    const double across = number_at(summary, "boundaries/ymin/force/1") / 2.25;
    ASSERT_RELATIVE(number_at(summary, "boundaries/ymin/coefficient/0"), along, 1e-12);
    ASSERT_RELATIVE(number_at(summary, "boundaries/ymin/cd"), -across, 1e-12);
    ASSERT_RELATIVE(number_at(summary, "boundaries/ymin/cl"), along, 1e-12);

    json_t *plain = solve(CHANNEL_CASE OPEN_ENDS, 0);
    ck_assert(json_equal(json_at(plain, "boundaries/ymin/force"),
                         json_at(summary, "boundaries/ymin/force")));
    ASSERT_RELATIVE(number_at(summary, "boundaries/ymin/moment/2") -
                        number_at(plain, "boundaries/ymin/moment/2"),
                    2 * 2.25 * along, 1e-9);
}
END_TEST

void add_tests(TCase *tests) {
    tcase_add_test(tests, boundaries_left_out_or_misspelt_are_refused_with_the_names);
    tcase_add_test(tests, faults_in_data_are_refused_with_the_key_and_the_point);
    tcase_add_test(tests, a_mesh_in_millimetres_shows_its_size_and_draws_a_warning);
    tcase_add_test(tests, a_coefficient_comes_with_its_reference_values);
    const TTest *const for_each_scheme[] = {
        each_of_two_cavities_is_solved_as_if_alone,
        a_mesh_in_the_xz_plane_keeps_its_axes,
        flow_that_cannot_leave_is_refused_and_a_sampling_error_is_balanced,
        units_change_neither_the_answer_nor_the_work,
        creeping_flow_is_the_stokes_flow,
        pressure_or_a_body_force_alone_drives_a_flow,
        when_nothing_drives_the_flow_it_is_at_rest,
        an_outlet_through_an_eddy_balances_and_warns,
        a_cavity_converges_from_rest_at_high_reynolds_numbers};
    for (int t = 0; t < COUNT(for_each_scheme); t++)
        tcase_add_loop_test(tests, for_each_scheme[t], 0, SCHEMES);
}
