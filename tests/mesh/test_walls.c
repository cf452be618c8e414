/* The surfaces that are fitted to first-order walls. */
#include <omp.h>

#include "base/random.h"
#include "support/mesh_files.h"
#include "support/walls.h"

#define WALL_FILES "tests/mesh/meshes/"

static const double DEGREE = M_PI / 180;

/* Each profile is tried in 2D, and drawn out in one and in three layers of each kind of face. */
enum { FORMS = 5 };

static Draft drawn_out(Station *station, int stations, int form) {
    return channel_draft(station, stations, form == 0 ? 0 : form < 3 ? 1 : 3, form % 2 == 0);
}

static Walled walled_draft(Draft draft, int wall) {
    return walled(built_mesh(&draft), wall);
}

/* Adds a face of that length after the last station, at an angle in degrees. */
static void step(Station *station, int *count, double length, double degrees) {
    station[*count][0] = station[*count - 1][0] + length * cos(degrees * DEGREE);
    station[*count][1] = station[*count - 1][1] + length * sin(degrees * DEGREE);
    ++*count;
}

/* Radius 0.5 up to x = 0, a cone of this half-angle up to 1.2, and a pipe again. Each face has the
 * surface of its own part. */
static double off_diffuser(const void *degrees, const Vector x, const Vector centroid) {
    const double slope = tan(*(const double *)degrees * DEGREE);
    const double along = centroid[0] < 0 ? 0 : centroid[0] > 1.2 ? 1.2 : x[0];
    return hypot(x[1], x[2]) - 0.5 - slope * along;
}

static double area_of_diffuser(double degrees) {
    const double radius = 0.5 + 1.2 * tan(degrees * DEGREE);
    return M_PI * (0.5 + radius) * (2 * 0.9 + 1.2 / cos(degrees * DEGREE));
}

static double off_ball(const void *unused, const Vector x, const Vector centroid) {
    (void)unused;
    const double least = fmin(centroid[0], fmin(centroid[1], centroid[2]));
    return least < 1e-9 ? 0 : norm(x) - 1;
}

START_TEST(a_sphere_is_exact_and_the_planes_that_cut_it_stay_flat) {
    Walled found = walled(read_mesh(WALL_FILES "ball.msh.gz"), -1);
    const WallError error = wall_error(&found, 0, off_ball, NULL);
    ck_assert(error.facets > 0.01 && error.worst < 1e-8 && error.normal < 1e-7);
    ASSERT_RELATIVE(true_area(&found, 0), M_PI / 2 + 3 * M_PI / 4, 1e-6);
    walled_free(&found);
}
END_TEST

START_TEST(a_coarse_diffuser_keeps_its_kinks_and_its_round_parts) {
    const double degrees = _i ? 20 : 4;
    Walled found = walled(
        read_mesh(_i ? WALL_FILES "diffuser_20.msh.gz" : WALL_FILES "diffuser_4.msh.gz"), WALL);
    const WallError error = wall_error(&found, WALL, off_diffuser, &degrees);
    ck_assert_double_gt(error.facets, 0.01);
    ck_assert_double_lt(error.worst, 1e-6);
    ck_assert_double_lt(error.normal, 1e-4);
    ASSERT_RELATIVE(true_area(&found, WALL), area_of_diffuser(degrees), 1e-6);
    ASSERT_RELATIVE(true_area(&found, START), M_PI / 4, 1e-6);
    walled_free(&found);
}
END_TEST

START_TEST(a_diffuser_in_rings_keeps_its_kinks_however_few_its_cone_has) {
    const int rings = 1 + _i / 2;
    for (int degrees = 4; degrees <= 20; degrees += 8) {
        const double angle = degrees;
        Station station[16];
        int count = 0;
        for (int s = -4; s <= rings + 4; s++, count++) {
            const double along = 1.2 * MIN(MAX(s, 0), rings) / rings;
            station[count][0] = along + 0.225 * (MIN(s, 0) + MAX(s - rings, 0));
            station[count][1] = 0.5 + along * tan(angle * DEGREE);
        }
        Walled found = walled_draft(pipe_draft(station, count, 14, _i % 2), WALL);
        const WallError error = wall_error(&found, WALL, off_diffuser, &angle);
        ck_assert_double_lt(error.worst, 0.01 * error.facets);
        walled_free(&found);
    }
}
END_TEST

START_TEST(long_faces_along_a_pipe_are_round_in_one_layer_too) {
    const int layers = 1 + _i / 2;
    for (int length = 1; length <= 1000; length *= 10) {
        Station station[5];
        for (int s = 0; s <= layers; s++) {
            station[s][0] = -0.2 * length * (layers - s);
            station[s][1] = 0.5;
        }
        Walled found = walled_draft(pipe_draft(station, layers + 1, 12, _i % 2), WALL);
        const WallError error = wall_error(&found, WALL, off_diffuser, &(double){0});
        ck_assert_double_lt(error.worst, 1e-4 * error.facets);
        ASSERT_RELATIVE(true_area(&found, WALL), M_PI * 0.2 * length * layers, 1e-5);
        walled_free(&found);
    }
}
END_TEST

START_TEST(a_dual_mesh_is_lifted_to_the_wall_of_its_primal) {
    Walled found = walled(read_mesh(WALL_FILES "dual"), -1);
    const int wall = fcfv_mesh_find_boundary(found.mesh, "wall");
    const WallError error = wall_error(&found, wall, off_diffuser, &(double){4});
    ck_assert_double_lt(error.worst, 0.5 * error.facets);
    ck_assert_double_lt(fabs(error.mean), 1e-3); /* the corners themselves are 0.012 too deep */
    walled_free(&found);
}
END_TEST

static void expect_flat(Station *station, int count, int form) {
    for (int rounded = 0; rounded < 2; rounded++) {
        Draft draft = drawn_out(station, count, form);
        draft_displace(&draft, 1, 3, 6 * rounded);
        Walled found = walled_draft(draft, -1);
        ck_assert_int_eq(curved_faces(&found), 0);
        ck_assert_int_eq(found.walls.slivers, 0);
        walled_free(&found);
    }
}

START_TEST(kinks_between_flat_walls_stay_sharp_even_with_six_digits) {
    Random random = {(uint64_t)_i};
    for (int trial = 0; trial < 40; trial++) {
        Station station[64] = {{0, 3}};
        int count = 1;
        double degrees = 0;
        for (int part = 0, single = 0; part < 8; part++) {
            const int faces = single == 2 ? 2 : 1 + random_below(&random, 3);
            single = faces == 1 ? single + 1 : 0;
            for (int f = 0; f < faces; f++)
                step(station, &count, random_between(&random, 0.1, 0.3), degrees);
            const bool down = fabs(degrees) > 30 ? degrees > 0 : random_below(&random, 2);
            degrees += (down ? -1 : 1) * random_between(&random, 1, 35);
        }
        expect_flat(station, count, _i);
    }
}
END_TEST

START_TEST(steps_ribs_and_ramps_of_single_faces_stay_as_they_are) {
    static const double angles[][8] = {{20, -15, 20, -15, 20, -15, 20, -15},
                                       {0, 10, 0, 20, 0, 5, 0, 30},
                                       {60, 20, -20, -60, -20, 20, 60, 20}};
    for (int a = 0; a < COUNT(angles); a++) {
        Station station[9] = {{0, 1}};
        for (int count = 1; count < 9;)
            step(station, &count, 0.3, angles[a][count - 1]);
        expect_flat(station, 9, _i);
    }
}
END_TEST

/* Flat up to x = 0, then 60 degrees of the unit circle about the origin, and flat again. */
static double off_fillet(const void *unused, const Vector x, const Vector centroid) {
    (void)unused;
    const double angle = atan2(centroid[0], centroid[1]), end = 60 * DEGREE;
    return (angle < 0     ? x[1]
            : angle > end ? x[0] * sin(end) + x[1] * cos(end)
                          : hypot(x[0], x[1])) -
           1;
}

START_TEST(a_flat_wall_that_runs_into_a_fillet_stays_flat) {
    for (int flats = 1; flats <= 3; flats++)
        for (int arcs = 3; arcs <= 12; arcs += 1 + arcs / 3) {
            Station station[32] = {{-0.9, 1}};
            int count = 1;
            for (int f = 0; f < flats; f++)
                step(station, &count, 0.9 / flats, 0);
            for (int f = 0; f < arcs; f++)
                step(station, &count, 2 * sin(30 * DEGREE / arcs), -60 * (f + 0.5) / arcs);
            for (int f = 0; f < flats; f++)
                step(station, &count, 0.9 / flats, -60);
            Walled found = walled_draft(drawn_out(station, count, _i), WALL);
            const WallError error = wall_error(&found, WALL, off_fillet, NULL);
            ck_assert_msg(error.worst < 1e-4 * error.facets, "%d and %d: %g", flats, arcs,
                          error.worst / error.facets);
            ck_assert_int_eq(curved_faces(&found) * (count - 1),
                             found.mesh->group[WALL].faces * arcs);
            walled_free(&found);
        }
}
END_TEST

static double off_wave(const void *unused, const Vector x, const Vector centroid) {
    (void)unused, (void)centroid;
    return x[1] - 0.3 * sin(2 * x[0] + 0.1);
}

static WallError error_of_wave(int faces, int form) {
    Station station[129];
    for (int s = 0; s <= faces; s++) {
        station[s][0] = 6.0 * s / faces;
        station[s][1] = 0.3 * sin(2 * station[s][0] + 0.1);
    }
    Walled found = walled_draft(drawn_out(station, faces + 1, form), WALL);
    const WallError error = wall_error(&found, WALL, off_wave, NULL);
    walled_free(&found);
    return error;
}

START_TEST(a_wave_gains_an_order_on_its_facets_through_its_inflections) {
    const WallError coarse = error_of_wave(32, _i), fine = error_of_wave(128, _i);
    ck_assert_double_lt(coarse.worst, 0.5 * coarse.facets); /* faces at inflections stay flat */
    ck_assert_double_lt(fine.worst, coarse.worst / 32);
}
END_TEST

START_TEST(noise_gives_no_gap_much_larger_than_itself) {
    Random random = {(uint64_t)_i};
    const double noise = 1e-4 * pow(3, _i);
    Station station[20];
    for (int s = 0; s < COUNT(station); s++) {
        station[s][0] = -0.1 * (COUNT(station) - s);
        station[s][1] = 0.5;
    }
    Draft draft = pipe_draft(station, COUNT(station), 30, true);
    for (int p = 0; p < draft.points; p++) {
        const double factor = 1 + 2 * random_between(&random, -noise, noise);
        draft.point[p][1] *= factor;
        draft.point[p][2] *= factor;
    }
    Walled found = walled_draft(draft, WALL);
    const WallError error = wall_error(&found, WALL, off_diffuser, &(double){0});
    ck_assert_double_lt(error.worst, 2 * noise);
    walled_free(&found);
}
END_TEST

/* The gap of each face of the wall at its centroid, in the file's order. */
static int wall_gaps(Draft draft, double scale, double *gap) {
    Walled found = walled_draft(draft, WALL);
    const Group *wall = &found.mesh->group[WALL];
    const int faces = wall->faces;
    for (int i = 0; i < faces; i++) {
        const int face = wall->face[i];
        Vector normal;
        gap[i] =
            wall_is_curved(&found.walls, face)
                ? wall_gap(&found.walls, face, (Vector){0}, found.mesh->face_normal[face], normal) /
                      scale
                : 0;
    }
    walled_free(&found);
    return faces;
}

START_TEST(threads_numbering_position_and_units_do_not_matter) {
    enum { STATIONS = 24, AROUND = 14, FACES = 2 * AROUND * STATIONS };
    Station station[STATIONS];
    for (int s = 0; s < STATIONS; s++) {
        station[s][0] = 0.2 * s;
        station[s][1] = 0.5 + 0.1 * sin(0.45 * MAX(s - 6, 0));
    }
    double plain[FACES], threaded[FACES], moved[FACES];
    omp_set_num_threads(1);
    const int faces = wall_gaps(pipe_draft(station, STATIONS, AROUND, true), 1, plain);
    omp_set_num_threads(3);
    wall_gaps(pipe_draft(station, STATIONS, AROUND, true), 1, threaded);
    ck_assert_mem_eq(plain, threaded, faces * sizeof *plain);
    Draft draft = pipe_draft(station, STATIONS, AROUND, true);
    draft_displace(&draft, 1e-5, 300, 0);
    const int size = draft.cells.start[1], cells = draft.cells.count;
    for (int k = 0; k < cells / 2 * size; k++) { /* the cells in reverse order */
        int *a = &draft.cells.index[k],
            *b = &draft.cells.index[(cells - 1 - k / size) * size + k % size];
        const int kept = *a;
        *a = *b;
        *b = kept;
    }
    wall_gaps(draft, 1e-5, moved);
    for (int i = 0; i < faces; i++) {
        ck_assert_double_ne(plain[i], 0);
        ck_assert_double_eq_tol(moved[i], plain[i], 1e-10);
    }
}
END_TEST

static fcfv_status describe_walls(void *mesh) {
    fcfv_true_wall walls[3];
    return fcfv_mesh_true_walls(mesh, 40, walls, NULL);
}

START_TEST(the_library_describes_each_boundary) {
    Draft draft = pipe_draft((Station[]){{0, 1}, {1, 1}, {2, 1}}, 3, 12, false);
    Mesh *mesh = built_mesh(&draft);
    fcfv_true_wall walls[3];
    fcfv_error error;
    ASSERT_OK(fcfv_mesh_true_walls(mesh, 40, walls, &error));
    ck_assert(walls[WALL].fitted == 24 && walls[WALL].from_file == 0 && walls[END].fitted == 0);
    ASSERT_RELATIVE(walls[WALL].largest_gap, 1 - cos(15 * DEGREE), 1e-6);
    ASSERT_RELATIVE(walls[END].area, M_PI, 1e-6);
    ASSERT_OK(fcfv_mesh_true_walls(mesh, 30, walls, &error));
    ck_assert_int_eq(walls[WALL].fitted, 0);
    ASSERT_RELATIVE(walls[END].area, 3, 1e-14);
    ASSERT_FAILS(fcfv_mesh_true_walls(mesh, NAN, walls, &error), FCFV_BAD_INPUT, "feature angle");
    fail_each_allocation(describe_walls, mesh);
    fcfv_mesh_free(mesh);
}
END_TEST

void add_tests(TCase *tests) {
    tcase_add_test(tests, a_sphere_is_exact_and_the_planes_that_cut_it_stay_flat);
    tcase_add_loop_test(tests, a_coarse_diffuser_keeps_its_kinks_and_its_round_parts, 0, 2);
    tcase_add_loop_test(tests, a_diffuser_in_rings_keeps_its_kinks_however_few_its_cone_has, 0, 10);
    tcase_add_loop_test(tests, long_faces_along_a_pipe_are_round_in_one_layer_too, 0, 8);
    tcase_add_test(tests, a_dual_mesh_is_lifted_to_the_wall_of_its_primal);
    tcase_add_loop_test(tests, kinks_between_flat_walls_stay_sharp_even_with_six_digits, 0, FORMS);
    tcase_add_loop_test(tests, steps_ribs_and_ramps_of_single_faces_stay_as_they_are, 0, FORMS);
    tcase_add_loop_test(tests, a_flat_wall_that_runs_into_a_fillet_stays_flat, 0, FORMS);
    tcase_add_loop_test(tests, a_wave_gains_an_order_on_its_facets_through_its_inflections, 0,
                        FORMS);
    tcase_add_loop_test(tests, noise_gives_no_gap_much_larger_than_itself, 0, 6);
    tcase_add_test(tests, threads_numbering_position_and_units_do_not_matter);
    tcase_add_test(tests, the_library_describes_each_boundary);
}
