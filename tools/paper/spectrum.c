/* Table 2: the eigenvalues of the Stokes matrices. */
#include <lapacke.h>
#include <string.h>

#include "paper.h"

/* As a share of the largest entry or eigenvalue. A repeated real eigenvalue can come out of LAPACK
 * as a pair with imaginary parts below this. */
static const double ROUND_OFF = 1e-13;

typedef struct {
    double least, greatest, imaginary, complex_share;
} Spectrum;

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
    Table table = table_start(TEXT("runs/%s/eigenvalues", words[0]), "", "real,imaginary");
    for (int i = 0; i < n; i++)
        TABLE_ROW(&table, "%.12g,%.12g", real[i], imaginary[i]);
    table_save(&table);
}

static Spectrum read_spectrum(const char *run) {
    const Csv values = csv_read(run_path(run, "eigenvalues.csv"));
    Spectrum spectrum = {INFINITY, -INFINITY, 0, 0};
    for (int i = 0; i < values.rows; i++) {
        spectrum.least = fmin(spectrum.least, csv_number(&values, i, "real"));
        spectrum.greatest = fmax(spectrum.greatest, csv_number(&values, i, "real"));
    }
    for (int i = 0; i < values.rows; i++) {
        const double imaginary = fabs(csv_number(&values, i, "imaginary"));
        spectrum.imaginary = fmax(spectrum.imaginary, imaginary);
        spectrum.complex_share +=
            (imaginary > ROUND_OFF * fabs(spectrum.least)) / (double)values.rows;
    }
    return spectrum;
}

static const char *judge(const Csv *paper, int row, const char *column, double ours) {
    const double theirs = csv_number(paper, row, column);
    if (theirs == 0)
        return verdict("zero", ours == 0);
    const bool regular = strcmp(csv_text(paper, row, "mesh"), "regular") == 0;
    if (strcmp(column, "imaginary") != 0)
        return regular ? within_last_digit(ours, csv_text(paper, row, column))
                       : within_factor(ours, theirs, 2);
    /* On random meshes it varies threefold with the seed, so only the paper's range can be held. */
    return regular ? within_percent(ours, theirs, 5)
                   : verdict("1e-6 to 1e-4", ours >= 1e-6 && ours <= 1e-4);
}

static void add_spectrum(Table *table, const Csv *paper, const char *scheme, Family family) {
    static const char *const COLUMN[] = {"least", "greatest", "imaginary"};
    static const char *const LABEL[] = {"least real part", "greatest real part",
                                        "greatest imaginary part"};
    const char *key = TEXT("%s,%s,%s", scheme, family.cells, family.mesh);
    const Spectrum spectrum =
        read_spectrum(TEXT("stokes-%s-%s-%s-1", scheme, family.cells, family.mesh));
    const double ours[] = {spectrum.least, spectrum.greatest, spectrum.imaginary};
    const int row = csv_find(paper, key);
    for (int i = 0; i < COUNT(COLUMN); i++)
        TABLE_ROW(table, "%s,%s," FIVE ",%s,%s", key, LABEL[i], ours[i],
                  csv_text(paper, row, COLUMN[i]), judge(paper, row, COLUMN[i], ours[i]));
    if (spectrum.imaginary > 0)
        TABLE_ROW(table, "%s,complex ones in %%," FIVE ",,%s", key, 100 * spectrum.complex_share,
                  verdict("under 7", spectrum.complex_share < 0.07));
}

static void write_sizes(void) {
    const Csv paper = csv_read("data/paper/matrices.csv");
    Table table = table_start("table2-sizes", "The matrices for 16 x 16 quadrilaterals",
                              "scheme,unknowns,paper,stored entries,paper,tolerance,check");
    for (int s = 0; s < SCHEMES; s++) {
        json_t *run = run_summary(TEXT("stokes-%s-quad-regular-1", SCHEME[s]));
        const int row = csv_find(&paper, SCHEME[s]);
        const double unknowns = number_at(run, "unknowns"), entries = number_at(run, "nonzeros");
        const double their_unknowns = csv_number(&paper, row, "unknowns");
        const double their_entries = csv_number(&paper, row, "entries");
        TABLE_ROW(&table, "%s,%.0f,%.0f,%.0f,%.0f,%s", SCHEME[s], unknowns, their_unknowns, entries,
                  their_entries,
                  verdict("equal", unknowns == their_unknowns && entries == their_entries));
    }
    table_show(&table);
}

void write_table2(char **words) {
    (void)words;
    const Csv paper = csv_read("data/paper/table2.csv");
    Table table = table_start("table2", "Table 2. Eigenvalues of the Stokes matrix on mesh 1",
                              "scheme,cells,mesh,quantity,ours,paper,tolerance,check");
    for (int s = 0; s < SCHEMES; s++)
        for (int f = 0; f < FAMILIES; f++)
            add_spectrum(&table, &paper, SCHEME[s], FAMILY[f]);
    table_show(&table);
    write_sizes();
}
