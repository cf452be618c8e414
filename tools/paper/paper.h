/* Turns the runs that tools/paper/solve made into the paper's tables, and into data for its
 * figures. The program is short-lived: text stays in one pool, and a fault ends it. */
#ifndef PAPER_H
#define PAPER_H

#include <jansson.h>

#include "base/csv.h"
#include "base/numeric.h"
#include "base/output.h"
#include "case/phrase.h"
#include "cli/job.h"

#define FIVE "%#.5g" /* the format of our results */
#define VARIABLE_COLUMNS "velocity,face_velocity,pressure,face_pressure,stress"

enum { EXIT_MISSED = 1, EXIT_FAULT = 2 };
enum { SCHEMES = 2, FAMILIES = 4, VARIABLES = 5 };

typedef struct {
    const char *cells, *mesh;
} MeshFamily;

extern const char *const SCHEME[SCHEMES];
extern const MeshFamily FAMILY[FAMILIES];
extern const char *const VARIABLE[VARIABLES]; /* whose errors are measured */

/* ---- files.c -------------------------------------------------------------------------------- */

extern Pool pool;
extern fcfv_error fault;
extern const char *folder; /* of the tables; the runs are in its runs/ */

_Noreturn void stop(const char *format, ...) PRINTF_LIKE(1, 2);
/* Stops with the message in `fault` unless the status is FCFV_OK. */
void must(fcfv_status status);
void *allocate(size_t count, size_t size);

#define ALLOCATE(type, count) ((type *)allocate((size_t)(count), sizeof(type)))
#define TEXT(...) phrase_of(&pool, __VA_ARGS__)

const char *run_path(const char *run, const char *file);
Csv read_csv(const char *path);
/* The field of that row and column, which must be there. */
const char *text_in(const Csv *csv, int row, const char *column);
double number_in(const Csv *csv, int row, const char *column);
json_t *read_json(const char *path);
/* The value at a path such as "mass.net_flux" or "newton.residuals.0", which must be there. */
json_t *json_at(json_t *value, const char *path);
double number_at(json_t *value, const char *path);
json_t *run_summary(const char *run);
/* The solver of a finished run, with its solution. */
Job *run_load(const char *run);

/* ---- table.c -------------------------------------------------------------------------------- */

typedef struct {
    const char *name, *title;
    Phrase lines; /* as CSV */
} PaperTable;

PaperTable table_start(const char *name, const char *title, const char *header);
#define TABLE_ROW(table, format, ...) phrase_add(&(table)->lines, format "\n", __VA_ARGS__)
/* Writes NAME.csv. */
void table_save(const PaperTable *table);
/* Also prints it, and writes NAME.part for the HTML page. */
void table_show(const PaperTable *table);

/* Each gives two fields, the tolerance and whether it is met, and counts a miss. */
const char *verdict(const char *tolerance, bool met);
const char *within_last_digit(double ours, const char *published);
const char *within_percent(double ours, double published, double percent);
const char *within_factor(double ours, double published, double factor);
#define UNCHECKED ","
#define NOT_JUDGED(reason) "not judged," reason
int misses(void);

/* ---- quadrature.c --------------------------------------------------------------------------- */

typedef struct {
    int points;
    Vector *x;
    double *weight;
    int *owner; /* the cell or face */
} Quadrature;

Quadrature cell_quadrature(const fcfv_mesh *mesh, Pool *scratch);
Quadrature face_quadrature(const fcfv_mesh *mesh, Pool *scratch);

/* ---- The commands, which get as many words as main.c says ----------------------------------- */

void write_table1(char **words);
void write_eigenvalues(char **words);
void write_table2(char **words);
void write_matrix_sizes(void); /* a part of Table 2 */
void write_table3(char **words);
void write_errors(char **words);
void write_stokes(char **words);
void write_sensitivity(char **words);
void write_couette(char **words);
void write_distances(char **words);
void write_cavity(char **words);
void write_newton(char **words);
void write_table4(char **words);
void write_table5(char **words);
void write_table6(char **words);
void write_table7(char **words);
void write_edges(char **words);
void write_flux_map(char **words);
void write_plane(char **words);

/* A word that is a mesh's number. */
int level_of(const char *word);
/* Takes the first of the words in `*list`, or gives NULL at its end. */
const char *next_word(const char **list);

#endif
