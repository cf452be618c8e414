/* Reads Matrix Market files (Boisvert, Pozo and Remington, 1996): coordinate or array; real or
 * integer; general, symmetric or skew-symmetric. */
#include <limits.h>

#include "base/scan.h"

static const size_t LARGEST_FILE = (size_t)16 << 30;

struct fcfv_matrix {
    Pool pool;
    fcfv_csr arrays;
};

typedef struct {
    int row, column;
    double value;
} Entry;

typedef struct {
    Scanner scanner;
    bool dense;
    int mirror; /* the factor that gives the other triangle, or 0 if the file has both */
    int size;
    int64_t count;
    Entry *entry;
} Reader;

static Span word_on_line(Scanner *scanner) {
    return scan_more_on_line(scanner) ? scan_word(scanner) : (Span){scanner->at, 0};
}

static fcfv_status read_banner(Reader *reader, fcfv_error *error) {
    Scanner *scanner = &reader->scanner;
    const Span mark = scan_word(scanner), object = word_on_line(scanner);
    if (!(span_is(mark, "%%MatrixMarket") || span_is(mark, "%MatrixMarket")) ||
        !span_is(object, "matrix"))
        return SCAN_FAIL(scanner, error,
                         "not a Matrix Market matrix: the file must start with a line such as "
                         "'%%%%MatrixMarket matrix coordinate real general'");
    const Span format = word_on_line(scanner), field = word_on_line(scanner);
    const Span symmetry = word_on_line(scanner);
    reader->dense = span_is(format, "array");
    if (!reader->dense && !span_is(format, "coordinate"))
        return SCAN_FAIL(scanner, error, "the format %s must be coordinate or array",
                         span_excerpt(format).text);
    if (!span_is(field, "real") && !span_is(field, "double") && !span_is(field, "integer"))
        return SCAN_FAIL(scanner, error,
                         "a matrix of the type %s cannot be factored: it needs real or integer "
                         "values",
                         span_excerpt(field).text);
    reader->mirror = span_is(symmetry, "skew-symmetric")
                         ? -1
                         : span_is(symmetry, "symmetric") || span_is(symmetry, "hermitian");
    if (reader->mirror == 0 && !span_is(symmetry, "general"))
        return SCAN_FAIL(scanner, error,
                         "the symmetry %s must be general, symmetric or skew-symmetric",
                         span_excerpt(symmetry).text);
    scan_line(scanner);
    return FCFV_OK;
}

/* False at the end of the file. */
static bool skip_comments(Scanner *scanner) {
    while (scan_more(scanner) && *scanner->at == '%')
        scan_line(scanner);
    return scan_more(scanner);
}

static fcfv_status stay_on_line(Scanner *scanner, const char *what, fcfv_error *error) {
    if (!scan_more_on_line(scanner))
        return SCAN_FAIL(scanner, error, "the line ends where %s should follow", what);
    return FCFV_OK;
}

static fcfv_status end_line(Scanner *scanner, fcfv_error *error) {
    if (scan_more_on_line(scanner) && *scanner->at != '%')
        return scan_expected(scanner, "the end of the line", error);
    return FCFV_OK;
}

static fcfv_status read_count(Scanner *scanner, const char *what, int64_t least, int64_t most,
                              int64_t *count, fcfv_error *error) {
    TRY(stay_on_line(scanner, what, error));
    if (!scan_integer(scanner, count))
        return scan_expected(scanner, what, error);
    if (*count < least || *count > most)
        return SCAN_FAIL(scanner, error, "%s is %lld, but must be from %lld to %lld", what,
                         (long long)*count, (long long)least, (long long)most);
    return FCFV_OK;
}

/* Nothing is allocated for sizes that the file is too short to back. */
static fcfv_status read_sizes(Reader *reader, fcfv_error *error) {
    Scanner *scanner = &reader->scanner;
    int64_t rows = 0, columns = 0;
    skip_comments(scanner);
    TRY(read_count(scanner, "the number of rows", 1, INT_MAX / 2, &rows, error));
    TRY(read_count(scanner, "the number of columns", 1, INT_MAX / 2, &columns, error));
    if (rows != columns)
        return SCAN_FAIL(scanner, error, "the matrix is %lld by %lld, but must be square",
                         (long long)rows, (long long)columns);
    reader->size = (int)rows;
    reader->count = reader->mirror ? rows * (rows + reader->mirror) / 2 : rows * rows;
    if (!reader->dense)
        TRY(read_count(scanner, "the number of entries", 0, INT64_MAX, &reader->count, error));
    TRY(end_line(scanner, error));
    if ((uint64_t)reader->count > scan_left(scanner) / (reader->dense ? 2 : 6))
        return SCAN_FAIL(scanner, error,
                         "the file is too short for %lld entries: it may be cut off",
                         (long long)reader->count);
    if (reader->count * (reader->mirror ? 2 : 1) < rows)
        return SCAN_FAIL(scanner, error, "the matrix is singular: %lld entries cannot fill %d rows",
                         (long long)reader->count, reader->size);
    return FCFV_OK;
}

/* An array goes down its columns, from the diagonal if it is symmetric, or from under it. */
static Entry next_in_array(const Reader *reader, int64_t k) {
    const Entry last = k > 0 ? reader->entry[k - 1] : (Entry){reader->size - 1, -1, 0};
    if (last.row + 1 < reader->size)
        return (Entry){last.row + 1, last.column, 0};
    return (Entry){reader->mirror ? last.column + 1 + (reader->mirror < 0) : 0, last.column + 1, 0};
}

static fcfv_status read_entry(Reader *reader, int64_t k, fcfv_error *error) {
    Scanner *scanner = &reader->scanner;
    if (!skip_comments(scanner))
        return SCAN_FAIL(scanner, error, "the file ends after %lld of its %lld entries",
                         (long long)k, (long long)reader->count);
    if (reader->dense) {
        reader->entry[k] = next_in_array(reader, k);
    } else {
        int64_t row = 0, column = 0;
        TRY(read_count(scanner, "the row", 1, reader->size, &row, error));
        TRY(read_count(scanner, "the column", 1, reader->size, &column, error));
        TRY(stay_on_line(scanner, "the value", error));
        reader->entry[k] = (Entry){(int)row - 1, (int)column - 1, 0};
    }
    if (!scan_double(scanner, &reader->entry[k].value))
        return scan_expected(scanner, "a finite value", error);
    return reader->dense ? FCFV_OK : end_line(scanner, error);
}

static fcfv_status read_entries(Reader *reader, fcfv_error *error) {
    bool lower = false, upper = false;
    for (int64_t k = 0; k < reader->count; k++) {
        TRY(read_entry(reader, k, error));
        const Entry entry = reader->entry[k];
        lower |= entry.row > entry.column;
        upper |= entry.row < entry.column;
        if (reader->mirror && lower && upper)
            return SCAN_FAIL(&reader->scanner, error,
                             "a symmetric file holds one triangle, but this has entries in both: "
                             "if it is the whole matrix, write 'general' in its first line");
        if (reader->mirror < 0 && entry.row == entry.column && entry.value != 0)
            return SCAN_FAIL(&reader->scanner, error,
                             "a skew-symmetric matrix must have a zero diagonal");
    }
    if (skip_comments(&reader->scanner))
        return SCAN_FAIL(&reader->scanner, error, "there are more than the %lld entries announced",
                         (long long)reader->count);
    return FCFV_OK;
}

static bool is_mirrored(const Reader *reader, Entry entry) {
    return reader->mirror && entry.row != entry.column;
}

static fcfv_status sort_by_rows(const Reader *reader, fcfv_matrix *matrix, fcfv_error *error) {
    int64_t *start = NEW(&matrix->pool, int64_t, reader->size + 1);
    TRY(pool_check(&matrix->pool, error));
    for (int64_t k = 0; k < reader->count; k++) {
        start[reader->entry[k].row]++;
        start[reader->entry[k].column] += is_mirrored(reader, reader->entry[k]);
    }
    for (int i = 0; i < reader->size; i++)
        start[i + 1] += start[i];
    int *column = NEW(&matrix->pool, int, start[reader->size]);
    double *value = NEW(&matrix->pool, double, start[reader->size]);
    TRY(pool_check(&matrix->pool, error));
    for (int64_t k = reader->count - 1; k >= 0; k--) {
        const Entry entry = reader->entry[k];
        column[--start[entry.row]] = entry.column;
        value[start[entry.row]] = entry.value;
        if (is_mirrored(reader, entry)) {
            column[--start[entry.column]] = entry.row;
            value[start[entry.column]] = reader->mirror * entry.value;
        }
    }
    matrix->arrays = (fcfv_csr){reader->size, start, column, value};
    return FCFV_OK;
}

static fcfv_status read_matrix(const char *path, fcfv_matrix *matrix, Pool *scratch,
                               fcfv_error *error) {
    Text text;
    TRY(text_read(scratch, path, LARGEST_FILE, &text, error));
    Reader reader = {.scanner = scan_start(&text)};
    TRY(read_banner(&reader, error));
    TRY(read_sizes(&reader, error));
    reader.entry = NEW(scratch, Entry, reader.count);
    TRY(pool_check(scratch, error));
    TRY(read_entries(&reader, error));
    pool_release(scratch, text.data);
    return sort_by_rows(&reader, matrix, error);
}

fcfv_status fcfv_matrix_read(const char *path, fcfv_matrix **matrix, fcfv_error *error) {
    Pool pool = {0}, scratch = {0};
    *matrix = NULL;
    fcfv_matrix *made = NEW(&pool, fcfv_matrix, 1);
    TRY(pool_check(&pool, error));
    made->pool = pool;
    const fcfv_status status = read_matrix(path, made, &scratch, error);
    pool_free(&scratch);
    if (status == FCFV_OK)
        *matrix = made;
    else
        fcfv_matrix_free(made);
    return status;
}

fcfv_csr fcfv_matrix_arrays(const fcfv_matrix *matrix) {
    return matrix->arrays;
}

void fcfv_matrix_free(fcfv_matrix *matrix) {
    if (matrix)
        pool_free(&matrix->pool);
}
