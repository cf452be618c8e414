/* What gnuplot needs to draw meshes and fields in the plane z = 0. It goes into the run's folder.
 */
#include "mesh/mesh.h"
#include "paper.h"

typedef struct {
    const char *name;
    double lower[2], upper[2];
    int columns, rows; /* of pixels */
} View;

static const View ANNULUS = {"flux", {-2, -2}, {2, 2}, 400, 400};
static const View SPHERE_VIEWS[] = {{"whole", {-10, 0}, {20, 10}, 600, 200},
                                    {"zoom", {-1.5, 0}, {3, 1.5}, 600, 200}};

enum { STREAMLINES = 15, STEPS_ACROSS = 600 };

static PaperTable start_file(const char *run, const char *name, const char *header) {
    return table_start(TEXT("runs/%s/%s", run, name), "", header);
}

static bool lies_in_plane(const Mesh *mesh, int face) {
    return mesh->dimension == 2 ||
           (mesh_on_boundary(mesh, face) && fabs(mesh->face_centre[face][2]) < 1e-9);
}

static void save_edges(const char *run, const Mesh *mesh) {
    PaperTable table = start_file(run, "edges", "x,y,dx,dy");
    for (int f = 0; f < mesh->faces; f++) {
        const int size = mesh_face_size(mesh, f), *corner = mesh_face_corners(mesh, f);
        for (int k = size == 2; k < size && lies_in_plane(mesh, f); k++) {
            const double *from = mesh->point[corner[k]], *to = mesh->point[corner[(k + 1) % size]];
            TABLE_ROW(&table, "%g,%g,%g,%g", from[0], from[1], to[0] - from[0], to[1] - from[1]);
        }
    }
    table_save(&table);
}

void write_edges(char **words) {
    save_edges(words[0], run_load(words[0])->mesh);
}

static Vector *pixel_centres(const View *view) {
    Vector *centre = ALLOCATE(Vector, view->columns * view->rows);
    for (int i = 0; i < view->columns * view->rows; i++) {
        const int column = i % view->columns, row = i / view->columns;
        const double share[] = {(column + 0.5) / view->columns, (row + 0.5) / view->rows};
        for (int a = 0; a < 2; a++)
            centre[i][a] = view->lower[a] + share[a] * (view->upper[a] - view->lower[a]);
    }
    return centre;
}

void write_flux_map(char **words) {
    const Job *job = run_load(words[0]);
    double *flux = ALLOCATE(double, fcfv_mesh_describe(job->mesh).cells);
    fcfv_cell_field(job->solver, FCFV_FIELD_MASS_FLUX, flux);
    Vector *centre = pixel_centres(&ANNULUS);
    PaperTable table = start_file(words[0], ANNULUS.name, "x,y,flux");
    for (int i = 0; i < ANNULUS.columns * ANNULUS.rows; i++) {
        const int cell = fcfv_mesh_locate(job->mesh, centre[i]);
        TABLE_ROW(&table, "%g,%g,%.3g", centre[i][0], centre[i][1], cell < 0 ? NAN : flux[cell]);
    }
    table_save(&table);
}

static void save_fields(const char *run, const fcfv_solver *solver, const View *view) {
    const int pixels = view->columns * view->rows;
    Vector *centre = pixel_centres(view);
    fcfv_sample *sample = ALLOCATE(fcfv_sample, pixels);
    fcfv_sample_points(solver, pixels, centre[0], sample);
    PaperTable table = start_file(run, view->name, "x,y,speed,pressure");
    for (int i = 0; i < pixels; i++)
        TABLE_ROW(&table, "%g,%g,%.4g,%.4g", centre[i][0], centre[i][1],
                  sample[i].inside ? norm(sample[i].velocity) : NAN,
                  sample[i].inside ? sample[i].pressure : NAN);
    table_save(&table);
}

/* Moves x by `length` along the flow at `at`; false where there is none. */
static bool advance(const fcfv_solver *solver, const Vector at, double length, Vector x) {
    fcfv_sample sample;
    fcfv_sample_points(solver, 1, at, &sample);
    sample.velocity[2] = 0;
    if (norm(sample.velocity) == 0)
        return false;
    add_scaled(x, length / norm(sample.velocity), sample.velocity);
    return true;
}

/* By the midpoint rule, from the view's left edge. A blank line ends each, as gnuplot wants. */
static void save_streamlines(const char *run, const fcfv_solver *solver, const View *view) {
    const double step = (view->upper[0] - view->lower[0]) / STEPS_ACROSS;
    PaperTable table = start_file(run, TEXT("%s-streamlines", view->name), "x,y");
    for (int line = 0; line < STREAMLINES; line++) {
        Vector x = {view->lower[0], view->upper[1] * (line + 0.5) / STREAMLINES, 0};
        for (int i = 0; i < 2 * STEPS_ACROSS && x[0] <= view->upper[0]; i++) {
            Vector middle = {x[0], x[1], 0};
            TABLE_ROW(&table, "%g,%g", x[0], x[1]);
            if (!advance(solver, x, step / 2, middle) || !advance(solver, middle, step, x))
                break;
        }
        phrase_add(&table.lines, "\n");
    }
    table_save(&table);
}

void write_plane(char **words) {
    const Job *job = run_load(words[0]);
    save_edges(words[0], job->mesh);
    for (int v = 0; v < COUNT(SPHERE_VIEWS); v++) {
        save_streamlines(words[0], job->solver, &SPHERE_VIEWS[v]);
        save_fields(words[0], job->solver, &SPHERE_VIEWS[v]);
    }
}
