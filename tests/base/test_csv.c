#include <stdio.h>

#include "base/numeric.h"
#include "base/random.h"
#include "support/support.h"
#include "support/tables.h"

static Csv table_of(const char *text) {
    return table_in(scratch_text("a.csv", text));
}

START_TEST(fields_are_found_by_row_and_name) {
    const Csv table = table_of("\xEF\xBB\xBF# a comment, with a \"\r\n\r\nkind, n ,value\r\n"
                               "a,1, 2.5\r\n  # another\r\n\"b, \"\"c\"\" \" ,,-1e3");
    ck_assert(table.rows == 2 && table.columns == 3);
    ck_assert_str_eq(csv_field(&table, CSV_HEADER, 1), "n");
    ck_assert_str_eq(table_text(&table, 1, "kind"), "b, \"c\" ");
    ck_assert_str_eq(table_text(&table, 1, "n"), "");
    ck_assert_double_eq(table_number(&table, 0, "value"), 2.5);
    ck_assert_double_eq(table_number(&table, 1, "value"), -1000);
}
END_TEST

START_TEST(a_key_matches_whole_leading_fields) {
    const Csv table = table_of("body,Re\nsphere,200\nsphere,20\nsphere,20\n");
    ck_assert_int_eq(csv_find(&table, "sphere"), 0);
    ck_assert_int_eq(csv_find(&table, "sphere,20"), 1);
    const char *const absent[] = {"sph", "sphere,2", "sphere,20,1", "body", ""};
    for (int i = 0; i < COUNT(absent); i++)
        ck_assert_int_eq(csv_find(&table, absent[i]), -1);
}
END_TEST

static const struct {
    const char *text, *message;
} BAD_TABLES[] = {
    {"# nothing\n\n", "a.csv: no row names the columns"},
    {"a,b\n1\n2,3\n", "a.csv:2: the header has 2 fields, but this row has 1"},
    {"a,b\n#\n1,2,", "a.csv:3: the header has 2 fields, but this row has 3"},
    {"a,b\n1,\"2\n3\"\n", "a.csv:2: a field's quotes are not closed"},
    {"a,b\n1,\"2\"\"", "a.csv:2: a field's quotes are not closed"},
    {"a,b\n1,\"2\"3\n", "a.csv:2: a field goes on after its closing quote"},
    {"#\na,c\n1,2\n", "a.csv:2: no column is named b"},
    {"a,b\n", "a.csv: a row whose b is needed is missing"},
    {"a,b\n\n1,\n", "a.csv:3: expected a number for b, but found \"\""},
    {"a,b\n1,nan\n", "a.csv:2: expected a number for b, but found \"nan\""},
    {"a,b\n1,2 3\n", "but found \"2 3\""},
    {"a,b\n1,2%\n", "but found \"2%\""},
    {"a,b\n1,\"2,5\"\n", "but found \"2,5\""},
};

static fcfv_status read_first_b(const char *path, fcfv_error *error) {
    Pool pool = {0};
    Csv table;
    double number;
    fcfv_status status = csv_read(&pool, path, &table, error);
    if (status == FCFV_OK)
        status = csv_get_number(&table, 0, "b", &number, error);
    pool_free(&pool);
    return status;
}

START_TEST(a_fault_is_named_with_its_line) {
    fcfv_error error;
    ASSERT_FAILS(read_first_b(scratch_text("a.csv", BAD_TABLES[_i].text), &error), FCFV_BAD_INPUT,
                 BAD_TABLES[_i].message);
}
END_TEST

static fcfv_status read_quietly(void *path) {
    return read_first_b(path, NULL);
}

START_TEST(a_lack_of_memory_is_reported) {
    fail_each_allocation(read_quietly, (void *)scratch_text("a.csv", "a,b\n1,2\n3,4\n5,6\n"));
}
END_TEST

START_TEST(any_text_comes_back_from_its_quotes) {
    enum { ROWS = 50, COLUMNS = 4, LONGEST = 6 };
    static const char LETTERS[] = "a1,\"# \t";
    char field[ROWS * COLUMNS][LONGEST + 1] = {0};
    Random random = {1};
    FILE *file = fopen(scratch_path("a.csv"), "w");
    ck_assert_ptr_nonnull(file);
    for (int f = 0; f < COUNT(field); f++) {
        fputc('"', file);
        for (int i = 0; i < f % (LONGEST + 1); i++) {
            field[f][i] = LETTERS[random_below(&random, COUNT(LETTERS) - 1)];
            fprintf(file, field[f][i] == '"' ? "\"%c" : "%c", field[f][i]);
        }
        fputs((f + 1) % COLUMNS ? "\"," : "\"\n", file);
    }
    fclose(file);
    const Csv table = table_in(scratch_path("a.csv"));
    ck_assert(table.rows == ROWS - 1 && table.columns == COLUMNS);
    for (int f = 0; f < COUNT(field); f++)
        ck_assert_str_eq(csv_field(&table, CSV_HEADER + f / COLUMNS, f % COLUMNS), field[f]);
}
END_TEST

void add_tests(TCase *tests) {
    tcase_add_test(tests, fields_are_found_by_row_and_name);
    tcase_add_test(tests, a_key_matches_whole_leading_fields);
    tcase_add_loop_test(tests, a_fault_is_named_with_its_line, 0, COUNT(BAD_TABLES));
    tcase_add_test(tests, a_lack_of_memory_is_reported);
    tcase_add_test(tests, any_text_comes_back_from_its_quotes);
}
