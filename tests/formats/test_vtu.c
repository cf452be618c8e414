/* Decodes the files, and measures their cells by VTK's own numbering of faces. */
#include <omp.h>
#include <signal.h>
#include <sys/resource.h>
#include <zlib.h>

#include "formats/vtu/vtu.h"
#include "support/flows.h"
#include "support/meshes.h"
#include "support/support.h"

static Pool pool;
static fcfv_error error;

/* Decodes one run of base64, of a known number of bytes, and moves past it. */
static void *decode(const char **text, size_t size) {
    static const char letters[] =
        "ABCDEFGHIJKLMNOPQRSTUVWXYZabcdefghijklmnopqrstuvwxyz0123456789+/";
    uint8_t *byte = NEW(&pool, uint8_t, size + 2);
    for (size_t done = 0; done < size; done += 3) {
        uint32_t bits = 0;
        for (size_t i = 0; i < 4; i++, ++*text) {
            const char *letter = strchr(letters, **text);
            if (done + i > size ? **text != '=' : !letter)
                ck_abort_msg("bad base64");
            bits = bits << 6 | (letter ? (uint32_t)(letter - letters) : 0);
        }
        for (size_t i = 0; i < 3; i++)
            byte[done + i] = (uint8_t)(bits >> (16 - 8 * i));
    }
    return byte;
}

static void *read_array(const char *file, const char *attributes, size_t *size) {
    const char *text = strstr(file, attributes);
    ck_assert_msg(text, "no array has %s", attributes);
    const char *start = text = strchr(text, '\n') + 1;
    const size_t blocks = *(uint64_t *)decode(&start, 9);
    const uint64_t *header = decode(&text, 8 * (3 + blocks));
    size_t packed = 0;
    for (size_t b = 0; b < blocks; b++)
        packed += header[3 + b];
    const uint8_t *from = decode(&text, packed);
    ck_assert_int_eq(strncmp(text, "\n</DataArray>", 13), 0);
    uint8_t *plain = NEW(&pool, uint8_t, blocks * header[1]);
    *size = 0;
    for (size_t b = 0; b < blocks; from += header[3 + b++]) {
        uLongf length = header[1];
        ck_assert_int_eq(uncompress(plain + *size, &length, from, header[3 + b]), Z_OK);
        ck_assert_uint_eq(length, b == blocks - 1 && header[2] ? header[2] : header[1]);
        *size += length;
    }
    return plain;
}

typedef struct {
    const char *text;
    int cells;
    const Vector *point;
    const int *corner, *corner_end, *face, *face_end;
    const uint8_t *type;
    const double *field;
} File;

static File read_geometry(const char *path) {
    File file = {.text = file_contents(path, NULL)};
    size_t size;
    file.point = read_array(file.text, "\"Float64\" Name=\"Points\"", &size);
    file.corner = read_array(file.text, "\"Int32\" Name=\"connectivity\"", &size);
    file.corner_end = read_array(file.text, "\"Int32\" Name=\"offsets\"", &size);
    if (strstr(file.text, "faceoffsets")) {
        file.face = read_array(file.text, "\"Int32\" Name=\"faces\"", &size);
        file.face_end = read_array(file.text, "\"Int32\" Name=\"faceoffsets\"", &size);
    }
    file.type = read_array(file.text, "\"UInt8\" Name=\"types\"", &size);
    file.cells = (int)size;
    return file;
}

static File read_file(const char *path) {
    File file = read_geometry(path);
    size_t size;
    file.field = read_array(file.text, "Name=\"field\" NumberOfComponents=\"3\"", &size);
    ck_assert_uint_eq(size, 24 * (size_t)file.cells);
    return file;
}

/* The area vector of a flat polygon. */
static void area_of(const File *file, const int *ring, int size, Vector area) {
    set_scaled(area, 0, (Vector){0});
    for (int i = 0; i < size; i++) {
        Vector product;
        cross(file->point[ring[i]], file->point[ring[(i + 1) % size]], product);
        add_scaled(area, 0.5, product);
    }
}

static double cone(const File *file, const int *ring, int size) {
    Vector area;
    area_of(file, ring, size, area);
    return dot(area, file->point[ring[0]]) / 3;
}

static double polyhedron_volume(const File *file, int cell) {
    int before = cell - 1;
    while (before >= 0 && file->face_end[before] < 0)
        before--;
    const int *list = file->face + (before < 0 ? 0 : file->face_end[before]);
    double volume = 0;
    for (int faces = *list++; faces > 0; faces--, list += *list + 1)
        volume += cone(file, list + 1, *list);
    return list == file->face + file->face_end[cell] ? volume : NAN;
}

static double volume_of(const File *file, int cell) {
    static const char *const faces[] = {[10] = "013 123 203 021 ",
                                        [12] = "0473 1265 0154 3762 0321 4567 ",
                                        [14] = "0321 014 124 234 304 "};
    const int type = file->type[cell], first = cell ? file->corner_end[cell - 1] : 0;
    if (type == 13)
        return NAN; /* the sign of a wedge's volume depends on the version of VTK */
    if (type == 42)
        return file->face && file->face_end ? polyhedron_volume(file, cell) : NAN;
    if (type < 10) {
        Vector area;
        area_of(file, file->corner + first, file->corner_end[cell] - first, area);
        return area[2];
    }
    double volume = 0;
    int ring[4] = {0}, size = 0;
    for (const char *digit = faces[type]; *digit; digit++)
        if (*digit == ' ')
            volume += cone(file, ring, size), size = 0;
        else
            ring[size++] = file->corner[first + *digit - '0'];
    return volume;
}

static void get_vector(const void *vectors, int item, double *values) {
    memcpy(values, (const double *)vectors + 3 * item, sizeof(Vector));
}

static const char *write_cells(const char *name, const Mesh *mesh) {
    const char *path = scratch_path(name);
    ASSERT_OK(vtu_write_cells(path, mesh, &(VtuField){"field", 3, get_vector, mesh->cell_centre}, 1,
                              &error));
    return path;
}

static void assert_cells_match(const Mesh *mesh) {
    const File file = read_file(write_cells("cells.vtu", mesh));
    ck_assert_int_eq(file.cells, mesh->cells);
    int wrong = 0;
    for (int c = 0; c < file.cells; c++) {
        const fcfv_cell cell = fcfv_mesh_cell(mesh, c);
        wrong += !(fabs(volume_of(&file, c) / cell.volume - 1) < 1e-9) ||
                 distance(file.field + 3 * c, cell.centre) != 0;
    }
    ck_assert_int_eq(wrong, 0);
    pool_free(&pool);
}

START_TEST(cells_keep_the_files_order_and_their_volumes_even_if_mirrored) {
    Draft draft = sample_draft(_i / 2, 3, 0);
    draft_transform(&draft, (const Vector[]){{_i % 2 ? -1 : 1, 0.3, 0}, {0, 2, 0}, {0, 0, 3}},
                    (Vector){0});
    Mesh *mesh = built_mesh(&draft);
    assert_cells_match(mesh);
    fcfv_mesh_free(mesh);
}
END_TEST

/* The field fills 24 blocks exactly, which is more than one batch. */
START_TEST(long_arrays_are_the_same_for_any_threads) {
    Mesh *mesh = generated_mesh((fcfv_grid){.size = {256, 256}, .upper = {1, 1}});
    omp_set_num_threads(1);
    const char *serial = file_contents(write_cells("serial.vtu", mesh), NULL);
    omp_set_num_threads(3);
    assert_cells_match(mesh);
    ck_assert(strcmp(serial, file_contents(scratch_path("cells.vtu"), NULL)) == 0);
    fcfv_mesh_free(mesh);
}
END_TEST

START_TEST(boundary_faces_turn_outwards_and_carry_their_group) {
    Mesh *mesh = sample_mesh(_i, 3, 0.3);
    const char *path = scratch_path("boundary.vtu");
    ASSERT_OK(vtu_write_boundary(path, mesh, &(VtuField){"field", 3, get_vector, mesh->face_normal},
                                 1, &error));
    const File file = read_file(path);
    size_t size;
    const int *group = read_array(file.text, "\"Int32\" Name=\"boundary\"", &size);
    ck_assert_int_eq(file.cells, mesh_boundary_faces(mesh));
    double total = 0;
    for (int f = 0, first = 0; f < file.cells; first = file.corner_end[f++]) {
        const int *ring = file.corner + first, corners = file.corner_end[f] - first;
        const double *a = file.point[ring[0]], *b = file.point[ring[1]];
        Vector area = {b[1] - a[1], a[0] - b[0], 0};
        if (corners > 2)
            area_of(&file, ring, corners, area);
        total += dot(area, file.field + 3 * f);
        ck_assert(a[group[f] / 2] == group[f] % 2 &&
                  file.type[f] == (corners > 4 ? 7 : (int[]){3, 5, 9}[corners - 2]));
    }
    ASSERT_RELATIVE(total, 2 * mesh->dimension, 1e-13);
    ASSERT_CONTAINS(file.text, "Name=\"ymax\" NumberOfTuples=\"1\" format=\"ascii\">3<");
    pool_free(&pool);
    fcfv_mesh_free(mesh);
}
END_TEST

START_TEST(names_stay_text_and_points_are_in_the_users_axes) {
    Draft draft = sample_draft(FCFV_QUAD, 1, 0);
    draft_transform(&draft, (const Vector[]){{1, 0, 0}, {0}, {0, 1, 0}}, (Vector){0, 7, 0});
    draft.group[0].name = "<a b=\"&\">\n\x01\xFF\u00E9\xEF\xBF\xBF";
    Mesh *mesh = built_mesh(&draft);
    const char *path = scratch_path("boundary.vtu");
    ASSERT_OK(vtu_write_boundary(path, mesh, &(VtuField){"field", 3, get_vector, mesh->face_normal},
                                 1, &error));
    const File file = read_file(path);
    ASSERT_CONTAINS(file.text, "\"&#60;a b=&#34;&#38;&#34;&#62;&#10;\uFFFD\uFFFD\u00E9\uFFFD\"");
    for (int p = 0; p < 4; p++)
        ck_assert_double_eq(file.point[p][1], 7);
    pool_free(&pool);
    fcfv_mesh_free(mesh);
}
END_TEST

typedef struct {
    Mesh *mesh;
    const char *path;
} Job;

static fcfv_status write_both(void *context) {
    const Job *job = context;
    TRY(vtu_write_cells(job->path, job->mesh, NULL, 0, NULL));
    return vtu_write_boundary(job->path, job->mesh, NULL, 0, NULL);
}

START_TEST(failures_are_reported) {
    Job job = {polyhedron_cube(2, 0), scratch_path("a.vtu")};
    fail_each_allocation(write_both, &job);
    ASSERT_FAILS(vtu_write_cells(scratch_path("absent/a.vtu"), job.mesh, NULL, 0, &error),
                 FCFV_WRITE_FAILED, "absent/a.vtu");
    fcfv_mesh_free(job.mesh);
}
END_TEST

START_TEST(a_full_disk_leaves_the_earlier_file) {
    Mesh *mesh = unit_box(FCFV_PRISM, 8, 0.3);
    const char *path = scratch_text("a.vtu", "earlier");
    struct rlimit limit;
    getrlimit(RLIMIT_FSIZE, &limit);
    signal(SIGXFSZ, SIG_IGN);
    setrlimit(RLIMIT_FSIZE, &(struct rlimit){1000 << 2 * _i, limit.rlim_max});
    const fcfv_status status = vtu_write_cells(path, mesh, NULL, 0, &error);
    setrlimit(RLIMIT_FSIZE, &limit);
    ASSERT_FAILS(status, FCFV_WRITE_FAILED, "too large");
    ck_assert_str_eq(file_contents(path, NULL), "earlier");
    fcfv_mesh_free(mesh);
}
END_TEST

static void parabola(void *unused, const double x[3], double u[3]) {
    (void)unused;
    set_scaled(u, x[1] * x[1], (Vector){1, 0, 0});
}

START_TEST(the_detail_fills_the_domain_with_the_exact_flow) {
    Mesh *mesh = sample_mesh(_i, 2, 0);
    Flow flow = flow_start(FCFV_HIGH_ORDER, 1);
    flow.problem.equations = FCFV_STOKES;
    flow_add(&flow, NULL, FCFV_VELOCITY, (fcfv_data){{0}, parabola, NULL});
    fcfv_solver *solver = solve_flow(mesh, &flow);
    ASSERT_OK(fcfv_write_detail(solver, scratch_path("detail.vtu"), &error));
    const File file = read_geometry(scratch_path("detail.vtu"));
    size_t size;
    const float *vorticity = read_array(file.text, "\"Float32\" Name=\"vorticity\"", &size);
    const float *u = read_array(file.text, "\"Float32\" Name=\"velocity\"", &size);
    const double *p = read_array(file.text, "\"Float64\" Name=\"pressure\"", &size);
    double volume = 0, least = INFINITY, worst = 0;
    for (int c = 0; c < file.cells; c++) {
        volume += volume_of(&file, c);
        least = fmin(least, volume_of(&file, c));
    }
    for (size_t q = 0; q < size / sizeof *p; q++) {
        const double *x = file.point[q];
        worst = fmax(worst, fabs(u[3 * q] - x[1] * x[1]) + fabs(p[q] - (2 * x[0] - 1)) +
                                fabs(vorticity[3 * q + 2] + 2 * x[1]));
    }
    ck_assert(file.cells >= 9 * mesh->cells && least > 0);
    ck_assert_double_eq_tol(volume, 1, 1e-10);
    ck_assert_double_lt(worst, 1e-5);
    fcfv_solver_free(solver);
    fcfv_mesh_free(mesh);
    pool_free(&pool);
}

void add_tests(TCase *tests) {
    tcase_add_loop_test(tests, the_detail_fills_the_domain_with_the_exact_flow, 0, SAMPLE_MESHES);
    tcase_add_loop_test(tests, cells_keep_the_files_order_and_their_volumes_even_if_mirrored, 0,
                        2 * SAMPLE_MESHES);
    tcase_add_test(tests, long_arrays_are_the_same_for_any_threads);
    tcase_add_loop_test(tests, boundary_faces_turn_outwards_and_carry_their_group, 0,
                        SAMPLE_MESHES);
    tcase_add_test(tests, names_stay_text_and_points_are_in_the_users_axes);
    tcase_add_test(tests, failures_are_reported);
    tcase_add_loop_test(tests, a_full_disk_leaves_the_earlier_file, 0, 3);
}
