#include "base/numeric.h"
#include "base/random.h"
#include "report/curves.h"
#include "support/support.h"

enum { WIDTH = 200, HEIGHT = 120, BLOCKS = 9 };

static Vertex linear_vertex(double x, double y) {
    return (Vertex){x, y, {{(float)(x - 2 * y)}}};
}

static void fill_polygon(Raster *raster, const Vertex *corner, int corners) {
    Side sides[8];
    for (int k = 0; k < corners; k++)
        sides[(k * 7) % corners] = (Side){{corner[k], corner[(k + 1) % corners]}};
    raster_fill(raster, sides, corners);
}

static int covered_pixels(const Raster *raster) {
    int count = 0;
    for (int i = 0; i < raster->width * raster->height; i++)
        count += raster->covered[i];
    return count;
}

/* Corners are on halves of a pixel, so that many fall exactly on the centres of pixels. */
START_TEST(a_tiling_leaves_no_gap_and_keeps_a_linear_field) {
    Random random = {_i};
    Vertex node[BLOCKS + 1][BLOCKS + 1];
    for (int j = 0; j <= BLOCKS; j++)
        for (int i = 0; i <= BLOCKS; i++)
            node[j][i] = linear_vertex(30 * (i - 1) + random_below(&random, 28) / 2.0,
                                       20 * (j - 1) + random_below(&random, 18) / 2.0);
    Pool pool = {0};
    Raster raster = raster_create(&pool, WIDTH, HEIGHT, _i % 2 ? 1 : 2.0 / 3);
    for (int j = 0; j < BLOCKS; j++)
        for (int i = 0; i < BLOCKS; i++)
            fill_polygon(&raster,
                         (Vertex[]){node[j][i], node[j][i + 1], node[j + 1][i + 1], node[j + 1][i]},
                         4);
    ck_assert_int_eq(covered_pixels(&raster), raster.width * raster.height);
    double worst = 0;
    for (int j = 0; j < raster.height; j++)
        for (int i = 0; i < raster.width; i++) {
            const double exact = (i + 0.5) / raster.across - 2 * (j + 0.5) / raster.down;
            worst = fmax(worst, fabs(raster.pixels[j * raster.width + i].value[0] - exact));
        }
    ck_assert_double_lt(worst, 1e-3);
    pool_free(&pool);
}

/* The edge between two strips is at the centre of a row, give or take its last digit. */
START_TEST(round_off_opens_no_crack_between_polygons) {
    Pool pool = {0};
    for (int height = 100; height < 130; height++) {
        Raster raster = raster_create(&pool, 3, height, 2.0 / 3);
        for (int k = 0; k < 3 * raster.height; k++) {
            const int row = k / 3;
            const double centre = (row + 0.5) / raster.down;
            const double y = nextafter(centre, centre + k % 3 - 1);
            raster_clear(&raster);
            fill_polygon(&raster, (Vertex[]){{.x = 0, 0}, {.x = 3, 0}, {.x = 3, y}, {.x = 0, y}},
                         4);
            fill_polygon(&raster,
                         (Vertex[]){{.x = 0, y}, {.x = 3, y}, {.x = 3, height}, {.x = 0, height}},
                         4);
            ck_assert_int_eq(covered_pixels(&raster), raster.width * raster.height);
        }
    }
    pool_free(&pool);
}

START_TEST(a_notch_stays_clear) {
    Pool pool = {0};
    Raster raster = raster_create(&pool, WIDTH, HEIGHT, 1);
    const Vertex u_shape[] = {{.x = 0, .y = 0},   {.x = 10, .y = 0}, {.x = 10, .y = 20},
                              {.x = 20, .y = 20}, {.x = 20, .y = 0}, {.x = 30, .y = 0},
                              {.x = 30, .y = 30}, {.x = 0, .y = 30}};
    fill_polygon(&raster, u_shape, COUNT(u_shape));
    ck_assert_int_eq(covered_pixels(&raster), 30 * 30 - 10 * 20);
    pool_free(&pool);
}

START_TEST(the_nearest_polygon_wins) {
    Pool pool = {0};
    Raster raster = raster_create(&pool, WIDTH, HEIGHT, 1);
    raster.has_depth = true;
    for (int k = 0; k < 3; k++) {
        const Pixel pixel = {{[DEPTH] = (float[]){2, 1, 3}[k]}};
        fill_polygon(&raster, (Vertex[]){{0, 0, pixel}, {9, 0, pixel}, {0, 9, pixel}}, 3);
    }
    ck_assert_double_eq(raster.pixels[0].value[DEPTH], 1);
    pool_free(&pool);
}

/* A ramp from 0 to 1, with one pixel at `peak`. */
static Colouring colouring_with(float peak) {
    Pool pool = {0};
    Raster raster = raster_create(&pool, WIDTH, HEIGHT, 1);
    memset(raster.covered, 1, (size_t)WIDTH * HEIGHT);
    for (int i = 0; i < WIDTH * HEIGHT; i++)
        raster.pixels[i].value[SCALAR] = i == WIDTH ? peak : (float)(i % WIDTH) / (WIDTH - 1);
    Colouring colouring = {.channel = SCALAR, .unit = 1};
    colouring_fit(&colouring, &raster);
    pool_free(&pool);
    return colouring;
}

START_TEST(only_far_outliers_are_clipped) {
    ck_assert_double_eq(colouring_with(1.5F).upper, 1.5);
    const Colouring high = colouring_with(50), low = colouring_with(-50);
    ck_assert(high.most == 50 && high.lower == 0 && low.least == -50 && low.upper == 1);
    ck_assert_double_eq_tol(high.upper, 0.99, 0.011);
    ck_assert_double_eq_tol(low.lower, 0.01, 0.011);
}

static void shade_parabola(const void *unused, Vertex *knot, int count) {
    (void)unused;
    for (int k = 0; k < count; k++)
        knot[k].pixel.value[SCALAR] = (float)(knot[k].x * knot[k].x + knot[k].y);
}

/* A chord of length h misses x^2 by h^2 / 4 at most. */
START_TEST(shading_follows_a_curve_over_the_pixels_of_a_filling) {
    Pool pool = {0};
    Raster raster = raster_create(&pool, WIDTH, HEIGHT, 1);
    const Vertex a = linear_vertex(-9, 3), b = linear_vertex(190, 40), c = linear_vertex(70, 130);
    const Side sides[] = {{{a, b}}, {{b, c}}, {{c, a}}};
    raster_fill(&raster, sides, 3);
    const int filled = covered_pixels(&raster);
    raster_erase(&raster, sides, 3);
    ck_assert_int_eq(covered_pixels(&raster), 0);
    raster_shade(&raster, sides, 3, _i, shade_parabola, NULL);
    ck_assert_int_eq(covered_pixels(&raster), filled);
    double worst = 0;
    for (int j = 0; j < HEIGHT; j++)
        for (int i = 0; i < WIDTH; i++)
            if (raster.covered[j * WIDTH + i])
                worst = fmax(worst, fabs(raster.pixels[j * WIDTH + i].value[SCALAR] -
                                         pow(i + 0.5, 2) - (j + 0.5)));
    ck_assert_double_lt(worst, _i * _i / 4.0 + 0.02);
    pool_free(&pool);
}

void add_tests(TCase *tests) {
    tcase_add_loop_test(tests, shading_follows_a_curve_over_the_pixels_of_a_filling, 1, 7);
    tcase_add_loop_test(tests, a_tiling_leaves_no_gap_and_keeps_a_linear_field, 0, 10);
    tcase_add_test(tests, round_off_opens_no_crack_between_polygons);
    tcase_add_test(tests, a_notch_stays_clear);
    tcase_add_test(tests, the_nearest_polygon_wins);
    tcase_add_test(tests, only_far_outliers_are_clipped);
}
