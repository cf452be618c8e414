/* Table 2: the eigenvalues of the Stokes matrices. */
#include <lapacke.h>
#include <string.h>

#include "paper.h"

/* As a share of the largest entry or eigenvalue. A repeated real eigenvalue can come out of LAPACK
 * as a pair with imaginary parts below this. */
static const double ROUND_OFF = 1e-13;

enum { LEAST, GREATEST, IMAGINARY, COMPLEX_PERCENT, QUANTITIES };
enum { MOST_SEEDS = 99 };

static const struct {
    const char *column, *label;
} QUANTITY[QUANTITIES] = {{"least", "least real part"},
                          {"greatest", "greatest real part"},
                          {"imaginary", "greatest imaginary part"},
                          {NULL, "complex ones in %"}};

/* One quantity on each mesh of a family. */
typedef struct {
    int count;
    double value[MOST_SEEDS];
} Sample;

static double *read_dense(const char *path, int *size) {
    fcfv_matrix *matrix;
    must(fcfv_matrix_read(path, &matrix, &fault));
    const fcfv_csr sparse = fcfv_matrix_arrays(matrix);
    double *dense = ALLOCATE(double, (size_t)sparse.size *sparse.size);
    for (int i = 0; i < sparse.size; i++)
        for (int64_t k = sparse.start[i]; k < sparse.start[i + 1]; k++)
            dense[(size_t)sparse.column[k] * sparse.size + i] += sparse.value[k];
    *size = sparse.size;
    fcfv_matrix_free(matrix);
    return dense;
}

static bool is_symmetric(const double *a, size_t size) {
    double largest = 0, difference = 0;
    for (size_t i = 0; i < size; i++) {
        for (size_t j = 0; j <= i; j++) {
            largest = fmax(largest, fabs(a[i * size + j]));
            difference = fmax(difference, fabs(a[i * size + j] - a[j * size + i]));
        }
    }
    return difference <= ROUND_OFF * largest;
}

void write_eigenvalues(char **words) {
    int n;
    double *a = read_dense(run_path(words[0], "matrix.mtx"), &n);
    double *real = ALLOCATE(double, n), *imaginary = ALLOCATE(double, n);
    const lapack_int info =
        is_symmetric(a, n)
            ? LAPACKE_dsyev(LAPACK_COL_MAJOR, 'N', 'L', n, a, n, real)
            : LAPACKE_dgeev(LAPACK_COL_MAJOR, 'N', 'N', n, a, n, real, imaginary, NULL, 1, NULL, 1);
    if (info != 0)
        stop("LAPACK could not find the eigenvalues of %s: info %d", words[0], (int)info);
    PaperTable table = table_start(TEXT("runs/%s/eigenvalues", words[0]), "", "real,imaginary");
    for (int i = 0; i < n; i++)
        TABLE_ROW(&table, "%.12g,%.12g", real[i], imaginary[i]);
    table_save(&table);
}

static void insert_sorted(Sample *sample, double value) {
    if (sample->count == MOST_SEEDS)
        stop("at most %d seeds can be compared", MOST_SEEDS);
    int i = sample->count++;
    for (; i > 0 && sample->value[i - 1] > value; i--)
        sample->value[i] = sample->value[i - 1];
    sample->value[i] = value;
}

static double median(const Sample *sample) {
    return (sample->value[(sample->count - 1) / 2] + sample->value[sample->count / 2]) / 2;
}

static void read_spectrum(const char *run, Sample sample[QUANTITIES]) {
    const Csv values = read_csv(run_path(run, "eigenvalues.csv"));
    double found[QUANTITIES] = {[LEAST] = INFINITY, [GREATEST] = -INFINITY};
    for (int i = 0; i < values.rows; i++) {
        found[LEAST] = fmin(found[LEAST], number_in(&values, i, "real"));
        found[GREATEST] = fmax(found[GREATEST], number_in(&values, i, "real"));
    }
    for (int i = 0; i < values.rows; i++) {
        const double imaginary = fabs(number_in(&values, i, "imaginary"));
        found[IMAGINARY] = fmax(found[IMAGINARY], imaginary);
        if (imaginary > ROUND_OFF * fabs(found[LEAST]))
            found[COMPLEX_PERCENT] += 100.0 / values.rows;
    }
    for (int q = 0; q < QUANTITIES; q++)
        insert_sorted(&sample[q], found[q]);
}

static const char *judge(const Csv *paper, int row, int quantity, double ours) {
    if (quantity == COMPLEX_PERCENT)
        return verdict("under 7", ours < 7);
    const char *column = QUANTITY[quantity].column;
    const double theirs = number_in(paper, row, column);
    if (theirs == 0)
        return verdict("zero", ours == 0);
    if (strcmp(text_in(paper, row, "mesh"), "regular") == 0)
        return quantity == IMAGINARY ? within_percent(ours, theirs, 5)
                                     : within_last_digit(ours, text_in(paper, row, column));
    /* Real parts hardly depend on the random mesh, but this varies fivefold between seeds. */
    if (quantity == IMAGINARY)
        return NOT_JUDGED("random mesh");
    return within_factor(ours, theirs, 2);
}

static void add_spectrum(PaperTable *table, const Csv *paper, const char *scheme, MeshFamily family,
                         const char *seeds) {
    const char *key = TEXT("%s,%s,%s", scheme, family.cells, family.mesh);
    const char *runs = TEXT("stokes-%s-%s-%s", scheme, family.cells, family.mesh);
    Sample sample[QUANTITIES] = {0};
    read_spectrum(TEXT("%s-1", runs), sample);
    for (const char *seed; strcmp(family.mesh, "distorted") == 0 && (seed = next_word(&seeds));)
        read_spectrum(TEXT("%s%s-1", runs, seed), sample);
    const int row = csv_find(paper, key);
    for (int q = 0; q < QUANTITIES; q++) {
        const Sample *ours = &sample[q];
        const double least = ours->value[0], most = ours->value[ours->count - 1];
        if (q == COMPLEX_PERCENT && most == 0)
            continue;
        TABLE_ROW(table, "%s,%s,%s," FIVE ",%s,%s", key, QUANTITY[q].label,
                  ours->count > 1 && most != 0 ? TEXT("%.3g to %.3g", least, most) : "",
                  median(ours), QUANTITY[q].column ? text_in(paper, row, QUANTITY[q].column) : "",
                  judge(paper, row, q, median(ours)));
    }
}

void write_table2(char **words) {
    const Csv paper = read_csv("data/paper/table2.csv");
    PaperTable table = table_start(
        "table2",
        TEXT("Table 2. Eigenvalues of the Stokes matrix on mesh 1.\n"
             "On distorted meshes ours is the median for the seeds 1 %s.\n"
             "The greatest imaginary part of hybrid is not judged there: it varies fivefold "
             "from one random mesh to the next,\nand nobody can rebuild the paper's",
             words[0]),
        "scheme,cells,mesh,quantity,range,ours,paper,tolerance,check");
    for (int s = 0; s < SCHEMES; s++)
        for (int f = 0; f < FAMILIES; f++)
            add_spectrum(&table, &paper, SCHEME[s], FAMILY[f], words[0]);
    table_show(&table);
    write_matrix_sizes();
}
