/* What the children share: the Jacobian's file, the clock and the peak of memory. */
#include <math.h>
#include <stdlib.h>
#include <string.h>

#include "base/clock.h"
#include "base/random.h"
#include "bench.h"

fcfv_error failure;

void require(fcfv_status status) {
    if (status != FCFV_OK) {
        fprintf(stderr, "bench: %s\n", failure.message);
        exit(EXIT_FAILURE);
    }
}

/* Touched at once, so that it does not count towards a later peak. */
void *allocate(Problem *problem, size_t count, size_t size) {
    void *array = pool_allocate(&problem->pool, count, size);
    require(pool_check(&problem->pool, &failure));
    return memset(array, 0, count * size);
}

void transfer(FILE *file, void *array, size_t count, size_t size, bool writing) {
    if ((writing ? fwrite(array, size, count, file) : fread(array, size, count, file)) != count ||
        (writing && fflush(file) != 0))
        require(FAIL(&failure, FCFV_WRITE_FAILED, "cannot use a temporary file"));
}

/* Writes the array if there is one, else reads it into `problem`. */
static void *transfer_array(FILE *file, Problem *problem, void *array, int64_t count, size_t size) {
    array = problem ? allocate(problem, (size_t)count, size) : array;
    transfer(file, array, (size_t)count, size, !problem);
    return array;
}

static void transfer_matrix(FILE *file, Problem *problem, Matrix *m) {
    rewind(file);
    transfer(file, m, 1, sizeof *m, !problem);
    m->first = transfer_array(file, problem, m->first, m->nodes + 1, sizeof *m->first);
    m->start = transfer_array(file, problem, m->start, m->nodes + 1, sizeof *m->start);
    m->offset = transfer_array(file, problem, m->offset, m->nodes + 1, sizeof *m->offset);
    m->column = transfer_array(file, problem, m->column, m->start[m->nodes], sizeof *m->column);
    m->value = transfer_array(file, problem, m->value, matrix_entries(m), sizeof *m->value);
    m->element = transfer_array(file, problem, m->element, m->nodes, sizeof *m->element);
    m->constraint = NULL; /* `hybrid` has none */
}

void problem_save(FILE *file, Matrix *matrix) {
    transfer_matrix(file, NULL, matrix);
}

Problem problem_load(FILE *file) {
    Problem problem = {0};
    transfer_matrix(file, &problem, &problem.matrix);
    const int unknowns = matrix_unknowns(&problem.matrix);
    problem.b = allocate(&problem, (size_t)unknowns, sizeof(double));
    problem.x = allocate(&problem, (size_t)unknowns, sizeof(double));
    Random random = {1};
    for (int u = 0; u < unknowns; u++)
        problem.x[u] = random_between(&random, -1, 1);
    matrix_multiply(&problem.matrix, problem.x, problem.b);
    memset(problem.x, 0, (size_t)unknowns * sizeof(double));
    return problem;
}

void problem_judge(Problem *problem, Measure *measure) {
    const int unknowns = matrix_unknowns(&problem->matrix);
    double *product = allocate(problem, (size_t)unknowns, sizeof(double));
    matrix_multiply(&problem->matrix, problem->x, product);
    double residual = 0, size = 0;
    for (int u = 0; u < unknowns; u++) {
        residual += pow(problem->b[u] - product[u], 2);
        size += pow(problem->b[u], 2);
        uint64_t bits = 0;
        memcpy(&bits, &problem->x[u], sizeof bits);
        measure->checksum = random_bits(&(Random){measure->checksum ^ bits});
    }
    measure->residual = sqrt(residual / size);
}

double peak_bytes(void) {
    FILE *status = fopen("/proc/self/status", "r");
    double bytes = NAN;
    for (char line[256]; status && fgets(line, sizeof line, status);)
        if (strncmp(line, "VmHWM:", 6) == 0)
            bytes = 1024 * strtod(line + 6, NULL);
    if (status)
        fclose(status);
    return bytes;
}

double peak_restart(void) {
    FILE *control = fopen("/proc/self/clear_refs", "w");
    if (!control || fputs("5", control) < 0 || fclose(control) != 0)
        require(FAIL(&failure, FCFV_WRITE_FAILED, "cannot reset the peak of memory"));
    return peak_bytes();
}

void keep_best(double *best, double start) {
    const double seconds = clock_seconds() - start;
    if (*best == 0 || seconds < *best)
        *best = seconds;
}
