/* report.html, read back as a browser would: its tags, its text, its paths and its pixels. */
#include <stdio.h>
#include <stdlib.h>
#include <unistd.h>
#include <zlib.h>

#include "base/numeric.h"
#include "base/text.h"
#include "cli/job.h"
#include "report/report.h"
#include "support/program.h"

#define THROUGH "[boundary xmin]\ntype = velocity\nu = 1\n[boundary xmax]\ntype = outlet\n"
#define RING_CASE                                                                                  \
    "[mesh]\ngenerate = annulus\nradii = 1 2\nsize = 8 96\n[fluid]\nkinematic_viscosity = 1\n"     \
    "[boundary inner]\ntype = velocity\nu = -y\nv = x\n[boundary outer]\ntype = wall\n"
#define LACKS(text, words) ck_assert_msg(!strstr(text, words), "the report has \"%s\"", words)
#define REPORT(text, ...)                                                                          \
    (scratch_text("a.ini", text), succeeds(FCFV("run", "a.ini", __VA_ARGS__)), sound_report())

enum { SHADES = 160, MOST_PIXELS = 1 << 20, MOST_POINTS = 50000 };

static int occurrences(const char *text, const char *words) {
    int count = 0;
    for (; (text = strstr(text, words)); text++)
        count++;
    return count;
}

/* Every element is closed, in order. */
static void assert_nested(const char *html) {
    const char *open[20];
    int depth = 0;
    for (const char *tag = strstr(html, "<html"); tag; tag = strchr(tag + 1, '<')) {
        const size_t length = strcspn(tag + 2, " >");
        if (tag[1] == '/') {
            if (depth == 0 || strncmp(open[--depth] + 1, tag + 2, length) != 0)
                ck_abort_msg("unmatched: %.40s", tag);
        } else if (strchr(tag, '>')[-1] != '/' && strncmp(tag, "<meta", 5) != 0 &&
                   strncmp(tag, "<br", 3) != 0) {
            if (depth == COUNT(open))
                ck_abort_msg("too deep: %.40s", tag);
            open[depth++] = tag;
        }
    }
    ck_assert_int_eq(depth, 0);
}

/* What holds of every report. */
static const char *sound_report(void) {
    const char *html = scratch_contents("a.out/report.html");
    ck_assert_uint_lt(strlen(html), 5000000);
    ck_assert_uint_eq(utf8_valid_length(html, strlen(html)), strlen(html));
    assert_nested(html);
    ck_assert_int_eq(occurrences(html, "href=\""), occurrences(html, "href=\"data:image/png;"));
    const char *const banned[] = {"<script", "<link", "<img",  "url(",
                                  "://",     "nan\"", "inf\"", ">–<"};
    for (int b = 0; b < COUNT(banned); b++)
        LACKS(html, banned[b]);
    return html;
}

static const char *after(const char *text, const char *words) {
    ASSERT_CONTAINS(text, words);
    return strstr(text, words) + strlen(words);
}

static size_t decode_base64(const char *text, uint8_t *bytes) {
    size_t size = 0;
    for (unsigned bits = 0, held = 0; *text != '=' && *text != '"'; text++) {
        const int c = (unsigned char)*text;
        bits = bits << 6 | (c == '+'   ? 62
                            : c == '/' ? 63
                            : c <= '9' ? c + 4
                            : c <= 'Z' ? c - 'A'
                                       : c - 71);
        if ((held += 6) >= 8)
            bytes[size++] = (uint8_t)(bits >> (held -= 8));
    }
    return size;
}

static uint32_t word_at(const uint8_t *bytes) {
    return (uint32_t)bytes[0] << 24 | bytes[1] << 16 | bytes[2] << 8 | bytes[3];
}

typedef struct {
    int width, height;
    const uint8_t *rows; /* valid until the next is read */
} Shades;

/* The first picture with that title; its colour bar, if it has one, comes before it. */
static Shades picture_of(const char *html, const char *title) {
    static uint8_t png[MOST_PIXELS], rows[MOST_PIXELS];
    const char *drawing = after(html, title);
    if (strncmp(after(drawing, "</text>\n"), "<g", 2) == 0)
        drawing = after(drawing, "</g>");
    const size_t size = decode_base64(after(drawing, "base64,"), png);
    ck_assert_mem_eq(png, "\x89PNG\r\n\x1A\n", 8);
    ck_assert_mem_eq(png + size - 8, "IEND", 4);
    const int width = (int)word_at(png + 16), height = (int)word_at(png + 20);
    uLongf unpacked = sizeof rows;
    for (const uint8_t *chunk = png + 8; chunk < png + size; chunk += 12 + word_at(chunk)) {
        ck_assert_uint_eq(crc32(0, chunk + 4, 4 + word_at(chunk)),
                          word_at(chunk + 8 + word_at(chunk)));
        if (memcmp(chunk + 4, "IDAT", 4) == 0)
            ck_assert_int_eq(uncompress(rows, &unpacked, chunk + 8, word_at(chunk)), Z_OK);
    }
    ck_assert_int_eq(unpacked, (width + 1) * height);
    for (int i = width + 1; i < (int)unpacked; i++)
        if (i % (width + 1) > 0 && rows[i - i % (width + 1)] == 2)
            rows[i] = (uint8_t)(rows[i] + rows[i - width - 1]);
    return (Shades){width, height, rows};
}

/* At shares of the width and height from the bottom left: a share of the bar, or under 0 if clear.
 */
static double shade_at(Shades picture, double x, double y) {
    const int row = (int)((1 - y) * picture.height), column = (int)(x * picture.width);
    return (picture.rows[row * (picture.width + 1) + 1 + column] - 0.5) / SHADES;
}

typedef struct {
    int count;
    struct {
        double x, y;
        int line;
    } point[MOST_POINTS];
} Path;

/* The first path of that class, in pixels. Valid until the next is read. */
static const Path *path_of(const char *html, const char *class) {
    static Path path;
    char *text = (char *)after(after(html, class), " d=\"");
    double x = 0, y = 0;
    int line = -1;
    for (path.count = 0; *text != '"' && path.count < MOST_POINTS; path.count++) {
        const bool moves = *text == 'M';
        path.point[path.count].x = x = (moves ? 0 : x) + strtod(text + 1, &text) / 4;
        path.point[path.count].y = y = (moves ? 0 : y) + strtod(text, &text) / 4;
        path.point[path.count].line = line += moves;
    }
    return &path;
}

START_TEST(the_numbers_are_those_of_the_summary) {
    const char *text = CHANNEL_CASE THROUGH "[reference]\nlength = 3\n[probe tap]\nat = 1 0.5\n";
    const char *html = REPORT(text, "-q");
    json_t *summary = summary_in("a.out");
    ASSERT_CONTAINS(html, ">Converged<");
    ASSERT_CONTAINS(html, "Reynolds number</dt><dd>30<");
    ASSERT_RELATIVE(strtod(after(html, "Cd of ymin</dt><dd>"), NULL),
                    number_at(summary, "boundaries/ymin/cd"), 1e-4);
    ASSERT_RELATIVE(strtod(after(html, "Pressure drop from xmin</dt><dd>"), NULL),
                    number_at(summary, "boundaries/xmin/mean_pressure") -
                        number_at(summary, "boundaries/xmax/mean_pressure"),
                    1e-4);
    ASSERT_RELATIVE(strtod(after(html, "<th>xmin</th><td>1</td><td>−1</td><td>"), NULL),
                    number_at(summary, "boundaries/xmin/mean_pressure"), 1e-4);
    ASSERT_RELATIVE(strtod(after(after(html, "<th>tap</th>"), "</td><td>"), NULL),
                    number_at(summary, "probes/tap/velocity/0"), 1e-4);
    ASSERT_CONTAINS(html, "area 3 (default), length 3, density 1");
    ck_assert_int_eq(occurrences(html, "<circle"),
                     (int)number_at(summary, "newton/iterations") + 1);
    ASSERT_CONTAINS(after(html, "<pre>"), text);
}

/* Poiseuille flow, in 2D and between the symmetry planes of a slab, under a large pressure. */
START_TEST(pixels_have_the_exact_speed_and_pressure) {
    const char *html =
        REPORT(CHANNEL_CASE
               "[model]\nscheme = second-order\n[boundary xmin]\ntype = velocity\nu = y*(1 - y)\n"
               "[boundary xmax]\ntype = outlet\npressure = 1e7\n",
               "--set", _i ? "mesh.size=40 16 1" : "mesh.size=40 16", "--set",
               _i ? "mesh.upper=4 1 0.1" : "mesh.upper=4 1", "--set",
               _i ? "boundary zmin.type=symmetry" : "fluid.density=1", "--set",
               _i ? "boundary zmax.type=symmetry" : "fluid.density=1");
    const Shades speed = picture_of(html, "label=\"Speed");
    ASSERT_RELATIVE((double)speed.width / speed.height, 4, 0.01);
    for (int k = 1; k < 10; k++)
        ck_assert_double_eq_tol(shade_at(speed, 0.5, k / 10.0), 4 * k * (10 - k) / 100.0, 0.03);
    const Shades pressure = picture_of(html, "label=\"Pressure");
    for (int k = 1; k < 10; k++)
        ck_assert_double_eq_tol(shade_at(pressure, k / 10.0, 0.3), 1 - k / 10.0, 0.03);
    const char *low = after(after(html, "label=\"Pressure"), "middle\">");
    ck_assert_double_eq_tol(strtod(low, NULL), 1e7, 0.02);
    ck_assert_double_eq_tol(strtod(after(low, "middle\">"), NULL), 1e7 + 0.8, 0.02);
    ASSERT_CONTAINS(html, _i ? "in the plane z = 0.<" : "<b>Whole domain.<");
}

START_TEST(a_ring_is_hollow_and_its_streamlines_are_circles) {
    const char *html =
        REPORT(RING_CASE "[model]\nequations = stokes\n", "--set", scheme_setting(_i));
    const Shades speed = picture_of(html, "label=\"Speed");
    int covered = 0;
    for (int j = 0; j < speed.height; j++)
        for (int i = 1; i <= speed.width; i++)
            covered += speed.rows[j * (speed.width + 1) + i] > 0;
    ASSERT_RELATIVE((double)covered / (speed.width * speed.height), 3 * M_PI / 16, 0.005);

    const Path *path = path_of(html, "class=\"stream\"");
    const double centre = strtod(after(after(html, "</g>"), "<image width=\""), NULL) / 2;
    double worst = 0;
    for (int p = 0, first = 0; p < path->count; p++) {
        first = path->point[p].line == path->point[first].line ? first : p;
        worst =
            fmax(worst, fabs(hypot(path->point[p].x - centre, path->point[p].y - centre) -
                             hypot(path->point[first].x - centre, path->point[first].y - centre)));
    }
    ck_assert_double_lt(worst, 0.01 * centre);
    ck_assert_int_ge(path->point[path->count - 1].line, 5);

    /* An arrow is its tip and then its two barbs. The page's y points down. */
    path = path_of(html, "class=\"arrows\"");
    ck_assert_int_ge(path->count, 15);
    for (int p = 0; p < path->count; p += 3)
        ck_assert_double_lt((path->point[p + 1].x - centre) * (path->point[p].y - centre) -
                                (path->point[p + 1].y - centre) * (path->point[p].x - centre),
                            0);
}

/* Ghia, Ghia and Shin (1982) put the eddy of the bottom right corner at (0.8906, 0.125) at Re 400.
 */
START_TEST(a_cavity_shows_its_weak_eddy_and_clips_its_corner) {
    const char *html =
        REPORT(CAVITY_CASE "[model]\nscheme = second-order\n", "--set", "mesh.size=32 32", "--set",
               "mesh.first_layer=0.01", "--set", "fluid.kinematic_viscosity=1/400");
    const Path *path = path_of(html, "class=\"stream\"");
    const double side = strtod(after(after(html, "</g>"), "<image width=\""), NULL);
    bool found = false;
    for (int first = 0, p = 1; p < path->count; p++) {
        first = path->point[p].line == path->point[first].line ? first : p;
        found |=
            p > first && path->point[p].x == path->point[first].x &&
            path->point[p].y == path->point[first].y &&
            hypot(path->point[p].x / side - 0.8906, 1 - path->point[p].y / side - 0.125) < 0.04;
    }
    ck_assert(found);
    ASSERT_CONTAINS(html, "Pressure runs from −");
    LACKS(html, "Speed runs from");
    const Shades speed = picture_of(html, "label=\"Speed");
    ck_assert(shade_at(speed, 0.5, 0.995) > 0.9 && shade_at(speed, 0.5, 0.005) < 0.1);
}

START_TEST(uniform_fields_say_so) {
    const char *html =
        REPORT(CAVITY_CASE "[line l]\nfrom = 0 0.5\nto = 1 0.5\n", "--set", "boundary ymax.u=0");
    ck_assert_int_eq(occurrences(html, "uniform: 0<"), 2);
    ck_assert_int_eq(path_of(html, "class=\"stream\"")->count, 0);
    html = REPORT(CHANNEL_CASE THROUGH "pressure = 7\n", "--set", "boundary default.type=slip");
    ASSERT_CONTAINS(after(html, "uniform: 1<"), "uniform: 7<");
}

START_TEST(a_small_body_gets_a_close_up) {
    const char *html = REPORT(RING_CASE, "--set", "mesh.radii=1 40", "--set", "mesh.size=20 24",
                              "--set", "mesh.first_layer=0.2");
    ASSERT_CONTAINS(after(html, "<b>Close-up."), "<b>Whole domain.");
    const Shades speed = picture_of(html, "label=\"Speed");
    ck_assert(shade_at(speed, 0.5, 0.5) < 0 && shade_at(speed, 0.01, 0.01) > 0);
    LACKS(REPORT(RING_CASE, "-q"), "Close-up");
}

START_TEST(a_thin_domain_is_stretched_and_lies_flat) {
    const char *html = REPORT(CAVITY_CASE, "--set", _i ? "mesh.upper=1 500" : "mesh.upper=500 1");
    ASSERT_CONTAINS(html, _i ? "The x axis is stretched 70.4 times"
                             : "The y axis is stretched 70.4 times");
    ASSERT_CONTAINS(html, "<b>One end.");
}

START_TEST(a_3d_flow_has_a_slice_and_walls) {
    const char *html = REPORT(CAVITY_CASE, "--set", "mesh.size=4 4 4", "--set", "boundary ymax.u=0",
                              "--set", "boundary ymax.w=1", "--set",
                              _i ? "mesh.cells=tetrahedron" : "mesh.cells=hexahedron", "--set",
                              _i ? "boundary xmax.type=symmetry" : "boundary xmax.type=wall");
    ASSERT_CONTAINS(html, _i ? "in the plane x = 1.<" : "in the plane x = 0.5.<");
    const Shades speed = picture_of(html, "label=\"Speed");
    ck_assert(shade_at(speed, 0.99, 0.5) > 0.9 && shade_at(speed, 0.01, 0.5) > 0);
    const Shades shear = picture_of(html, "label=\"Wall shear");
    ck_assert(shade_at(shear, 0.5, 0.5) > 0 && shade_at(shear, 0.01, 0.99) < 0);
}

START_TEST(a_long_duct_has_a_cross_section_and_shortened_walls) {
    const char *html = REPORT(CHANNEL_CASE THROUGH, "--set", "mesh.size=60 4 4", "--set",
                              "mesh.upper=40 2 1", "--set", "model.equations=stokes");
    ASSERT_CONTAINS(html, "Whole domain, in the plane y = 1.<");
    ASSERT_CONTAINS(html, "Cross-section, in the plane x = 20.<");
    ASSERT_CONTAINS(html, "The x axis is shortened 2.5 times");
}

START_TEST(names_stay_text_and_an_xz_mesh_keeps_its_axes) {
    scratch_squares("m.msh", (Squares){.side = {"<script>x</script>", "a&amp;b", "caf\xE9", "lid"},
                                       .in_xz = true});
    const char *html =
        REPORT("# </pre><img src=x> \x1B\n[mesh]\nfile = m.msh\n[fluid]\nkinematic_viscosity = 1\n"
               "[boundary lid]\ntype = velocity\nu = 1\n[boundary default]\ntype = "
               "wall\n[reference]\nlength = 1\n"
               "[probe <i>]\nat = 0.5 7 0.5\n[line <u>]\nfrom = 0.5 7 0\nto = 0.5 7 1\n",
               "-q");
    const char *const expected[] = {"<th>&lt;script&gt;x&lt;/script&gt;</th>",
                                    "<th>a&amp;amp;b</th>",
                                    "<th>café</th>",
                                    "<th>&lt;i&gt;</th>",
                                    "<h3>&lt;u&gt; ",
                                    "# &lt;/pre&gt;&lt;img src=x&gt; \uFFFD\n",
                                    ">z</text>",
                                    ">w</text>"};
    for (int e = 0; e < COUNT(expected); e++)
        ASSERT_CONTAINS(html, expected[e]);
    LACKS(html, ">y</text>");
    ck_assert_double_gt(shade_at(picture_of(html, "label=\"Speed"), 0.5, 0.99), 0.9);
}

START_TEST(a_line_has_a_gap_outside_the_fluid) {
    const char *html = REPORT(RING_CASE "[line l]\nfrom = -2 0\nto = 2 0\npoints = 5000\n", "-q");
    const Path *path = path_of(html, "class=\"curve\"");
    ck_assert_int_lt(path->count, 1000);
    ck_assert_int_eq(path->point[path->count - 1].line, 1);
}

#define PIPE_CASE                                                                                  \
    "[mesh]\ngenerate = box\nsize = 4 6\n[model]\nscheme = high-order\naxis = x\n"                 \
    "[boundary ymin]\ntype = axis\n[boundary ymax]\ntype = wall\n"
#define DEVELOPED                                                                                  \
    "[boundary xmax]\ntype = outlet\n[boundary xmin]\ntype = inlet\nspeed = 1\nprofile = "         \
    "developed\n"

/* In a pipe, this law's viscosity is in proportion to r^(-7/3). */
START_TEST(a_viscosity_that_spans_decades_has_a_logarithmic_scale) {
    const char *text = PIPE_CASE DEVELOPED "[fluid]\nviscosity = shear_rate^-0.7\n";
    const char *html = REPORT(text, "-q");
    const Shades viscosity = picture_of(html, "label=\"Viscosity");
    const double outer = shade_at(viscosity, 0.5, 0.4) - shade_at(viscosity, 0.5, 0.8);
    ck_assert_double_gt(outer, 0.1);
    ASSERT_RELATIVE(shade_at(viscosity, 0.5, 0.2) - shade_at(viscosity, 0.5, 0.4), outer, 0.15);
    ASSERT_CONTAINS(html, " decades apart");
    LACKS(REPORT(text, "--set", "fluid.viscosity=1 + 1/(1 + shear_rate)"), "decades");
}

START_TEST(a_porous_zone_is_a_chief_result) {
    const char *html =
        REPORT(PIPE_CASE DEVELOPED "[fluid]\nviscosity = 1\n"
                                   "[zone plug]\nwhere = x > 0.5\npermeability = 1e-3\n",
               "-q");
    ASSERT_RELATIVE(strtod(after(html, "Force on zone plug</dt><dd>"), NULL),
                    number_at(summary_in("a.out"), "zones/plug/force/0"), 0.02);
    ASSERT_CONTAINS(html, "Force on ymax");
}

START_TEST(a_scalar_in_an_exact_flow_has_its_share_of_the_error) {
    const char *text =
        PIPE_CASE DEVELOPED "T = 0\n[fluid]\nviscosity = 1\n[scalar T]\ndiffusivity = 0.1\n";
    ASSERT_CONTAINS(REPORT(text, "--set", "boundary ymax.T_flux=1"), "Error share");
    LACKS(REPORT(text, "-q"), "Error share");
}

START_TEST(histories_show_the_drive_and_the_wall_but_no_noise) {
    const char *html = REPORT(
        PIPE_CASE "[fluid]\nviscosity = 1 + 1/(1 + shear_rate)\n[time]\nend = 1\n"
                  "[probe a]\nat = 0.3 0.3\n"
                  "[boundary xmin]\ntype = periodic\nwith = xmax\nflow_rate = 1 - cos(6*t)\n",
        "-q");
    ASSERT_CONTAINS(html, "the last time, t = 1.");
    ASSERT_CONTAINS(after(after(html, ">a.velocity_x<"), ">xmin.pressure_drop<"), ">ymax.force_x<");
    LACKS(html, "a.velocity_y");
}

#define PERIODIC_PLUG                                                                              \
    "[mesh]\ngenerate = box\nsize = 2 6\ncells = triangle\ndistort = 0.2\n[model]\n"               \
    "scheme = high-order\n[fluid]\nviscosity = 1 + 1/(shear_rate + 0.01)\n[boundary default]\n"    \
    "type = wall\n[boundary xmax]\ntype = periodic\nwith = xmin\n"

/* With the flow from either side to the other. */
START_TEST(a_periodic_drop_is_reported_as_it_was_given) {
    const char *html =
        REPORT(PERIODIC_PLUG, "--set",
               _i ? "boundary xmax.pressure_drop=-4" : "boundary xmax.pressure_drop=4");
    ASSERT_CONTAINS(html, _i ? "drop from xmin</dt><dd>4<" : "drop from xmax</dt><dd>4<");
    ck_assert_double_eq(number_at(summary_in("a.out"), "overall/pressure_drop"), 4);
    ASSERT_CONTAINS(REPORT(PERIODIC_PLUG, "--set", "model.fx=4"), "drop from xmin</dt><dd>0<");
}

START_TEST(a_column_that_the_first_row_lacks_has_its_heading) {
    const char *html = REPORT(PERIODIC_PLUG "flow_rate = 1\n", "-q");
    ASSERT_CONTAINS(html, "<th>Pressure drop</th></tr>");
    ck_assert_int_eq(occurrences(html, "<td></td></tr>"), 3);
}

START_TEST(long_numbers_on_an_axis_do_not_touch) {
    const char *html =
        REPORT(CAVITY_CASE, "--set", "mesh.lower=-0.0017 0", "--set", "mesh.upper=0 0.0017");
    const char *first = after(after(html, "</g></svg>"), "<text x=\"");
    const char *second = after(first, "<text x=\"");
    ASSERT_CONTAINS(first, ">−0.001");
    ck_assert_double_gt(strtod(second, NULL) - strtod(first, NULL), 56);
}

START_TEST(a_huge_case_makes_a_small_report) {
    FILE *file = fopen(scratch_text("a.ini", CAVITY_CASE), "a");
    for (int i = 0; i < 150; i++)
        fprintf(file, "[probe p%d]\nat = 0.5 0.5\n", i);
    for (int i = 0; i < 20; i++)
        fprintf(file, "[line l%d]\nfrom = 0 0\nto = 1 1\npoints = 1000\n", i);
    for (int i = 0; i < 60000; i++)
        fputs("# &&&&&&&&&&&&&&&&&&&&&&&&&&&&&& é\n", file);
    ck_assert_int_eq(fclose(file), 0);
    succeeds(FCFV("run", "a.ini"));
    const char *html = sound_report();
    ASSERT_CONTAINS(html, "More probes: 50, in summary.json");
    ASSERT_CONTAINS(html, "More lines: 8");
    ASSERT_CONTAINS(html, "Only the first 100 kB");
}

START_TEST(a_failure_has_its_history_but_no_pictures) {
    scratch_text("a.ini", CAVITY_CASE);
    fails(FCFV("run", "a.ini", "--set", "solver.max_iterations=1"), 1, "");
    const char *html = sound_report();
    ASSERT_CONTAINS(html, ">Not converged<");
    ASSERT_CONTAINS(after(html, "<pre>"), "max_iterations = 1");
    ck_assert_int_eq(occurrences(html, "<circle"), 2);
    LACKS(html, "<image");
}

static fcfv_status write_report(void *results) {
    return report_write(results, "report.html", NULL);
}

/* Solves a small 3D cavity in this process, with its results in a.out. */
static void solve_cavity(Case *spec, Job *job) {
    char data[] = CAVITY_CASE "[probe a]\nat = 0.5 0.5 0.5\n[line b]\nfrom = 0 0 0\nto = 1 1 1\n"
                              "points = 3\n[exact]\np = 0\n";
    const char *const settings[] = {"mesh.size=2 2 2"};
    fcfv_error error;
    *job = (Job){.progress.quiet = true};
    ck_assert_int_eq(chdir(scratch_path(".")), 0);
    ASSERT_OK(case_parse(&(Text){"a.ini", data, strlen(data)}, settings, 1, spec, &error));
    ASSERT_OK(job_load(job, spec, &error));
    ASSERT_OK(job_set_up(job, &error));
    ASSERT_OK(job_solve(job, "a.out", &error));
}

static fcfv_status gather_again(void *results) {
    Results copy = *(Results *)results;
    copy.pool = (Pool){0};
    copy.boundaries = (Records){0};
    const fcfv_status status = results_gather(&copy, NULL, NULL);
    results_free(&copy);
    return status;
}

START_TEST(running_out_of_memory_is_reported) {
    Case spec;
    Job job;
    solve_cavity(&spec, &job);
    fail_each_allocation(gather_again, &job.results);
    fail_each_allocation(write_report, &job.results);
    job_free(&job);
    case_free(&spec);
}

/* The pressure, listed a second time under another title, must be drawn just as the first. */
START_TEST(every_listed_field_is_drawn_and_plotted) {
    Case spec;
    Job job;
    fcfv_error error;
    solve_cavity(&spec, &job);
    Results *results = &job.results;
    PointField fields[] = {results->fields.field[0], results->fields.field[1],
                           results->fields.field[1]};
    double **sampled = results->lines[0].values;
    double *values[] = {sampled[0], sampled[1], sampled[1]};
    fields[2].title = "Echo";
    results->fields = (PointFields){fields, COUNT(fields)};
    results->lines[0].values = values;
    ASSERT_OK(report_write(results, "a.out/report.html", &error));

    const char *html = sound_report(), *first = html, *second = html;
    const int drawings = occurrences(html, ">Pressure</text>"); /* slices, walls, and the line */
    ck_assert_int_ge(drawings, 3);
    ck_assert_int_eq(occurrences(html, ">Echo</text>"), drawings);
    for (int picture = 0; picture < drawings - 1; picture++) {
        first = after(first, ">Pressure</text>");
        second = after(second, ">Echo</text>");
        ck_assert_mem_eq(first, second, (size_t)(after(first, "</svg>") - first));
    }
    job_free(&job);
    case_free(&spec);
}

void add_tests(TCase *tests) {
    tcase_add_test(tests, the_numbers_are_those_of_the_summary);
    tcase_add_loop_test(tests, pixels_have_the_exact_speed_and_pressure, 0, 2);
    tcase_add_loop_test(tests, a_ring_is_hollow_and_its_streamlines_are_circles, 0, SCHEMES);
    tcase_add_test(tests, a_cavity_shows_its_weak_eddy_and_clips_its_corner);
    tcase_add_test(tests, uniform_fields_say_so);
    tcase_add_test(tests, a_small_body_gets_a_close_up);
    tcase_add_loop_test(tests, a_thin_domain_is_stretched_and_lies_flat, 0, 2);
    tcase_add_loop_test(tests, a_3d_flow_has_a_slice_and_walls, 0, 2);
    tcase_add_test(tests, a_long_duct_has_a_cross_section_and_shortened_walls);
    tcase_add_test(tests, names_stay_text_and_an_xz_mesh_keeps_its_axes);
    tcase_add_test(tests, a_line_has_a_gap_outside_the_fluid);
    tcase_add_test(tests, a_viscosity_that_spans_decades_has_a_logarithmic_scale);
    tcase_add_test(tests, a_porous_zone_is_a_chief_result);
    tcase_add_test(tests, a_scalar_in_an_exact_flow_has_its_share_of_the_error);
    tcase_add_test(tests, histories_show_the_drive_and_the_wall_but_no_noise);
    tcase_add_test(tests, long_numbers_on_an_axis_do_not_touch);
    tcase_add_loop_test(tests, a_periodic_drop_is_reported_as_it_was_given, 0, 2);
    tcase_add_test(tests, a_column_that_the_first_row_lacks_has_its_heading);
    tcase_add_test(tests, a_huge_case_makes_a_small_report);
    tcase_add_test(tests, a_failure_has_its_history_but_no_pictures);
    tcase_add_test(tests, every_listed_field_is_drawn_and_plotted);
    tcase_add_test(tests, running_out_of_memory_is_reported);
}
