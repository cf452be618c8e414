/* Keeps the manual in step with the program. */
#include <stdio.h>

#include "base/numeric.h"
#include "case/functions.h"
#include "case/keys.h"
#include "case/phrase.h"
#include "support/program.h"

/* From just after `start` to the next `end`, or to the end of the text. */
static const char *between(Pool *pool, const char *text, const char *start, const char *end) {
    ASSERT_CONTAINS(text, start);
    const char *from = strstr(text, start) + strlen(start), *to = strstr(from, end);
    return pool_string(pool, from, to ? (size_t)(to - from) : strlen(from));
}

/* The first cell of each row that starts with code, joined. */
static const char *first_cells(Pool *pool, const char *text) {
    Phrase cells = {.pool = pool};
    for (const char *row = text; (row = strstr(row, "\n| `")); row++)
        phrase_add(&cells, "%.*s", (int)strcspn(row + 2, "|"), row + 2);
    return phrase_text(&cells);
}

static void assert_has_code(const char *text, const char *word) {
    char code[100];
    snprintf(code, sizeof code, "`%s`", word);
    ASSERT_CONTAINS(text, code);
}

START_TEST(the_reference_has_exactly_the_keys_that_are_accepted) {
    Pool pool = {0};
    const Schema *schema = &SCHEMAS[_i];
    const char *part = between(&pool, file_contents("docs/case-file.md", NULL),
                               phrase_of(&pool, "\n## [%s]\n", schema->kind), "\n## ");
    const char *documented = first_cells(&pool, part);
    int backticks = 0;
    for (const Key *key = schema->keys; key->name; key++, backticks -= 2) {
        assert_has_code(documented, key->name);
        for (const char *const *word = key_words(key); word && *word; word++)
            assert_has_code(part, *word);
    }
    for (const char *c = documented; *c; c++)
        backticks += *c == '`';
    ck_assert_msg(backticks == 0, "one of%s is no key of [%s]", documented, schema->kind);
    pool_free(&pool);
}
END_TEST

START_TEST(the_reference_has_every_function_and_an_example_that_runs) {
    Pool pool = {0};
    const char *page = file_contents("docs/case-file.md", NULL);
    for (const Function *function = FUNCTIONS; function->name; function++)
        assert_has_code(page, function->name);
    succeeds(FCFV("run", scratch_text("a.ini", between(&pool, page, "```ini\n", "```"))));
    ASSERT_RELATIVE(number_at(summary_in("a.out"), "boundaries/xmax/flow_rate"), 0.5, 0.01);
    pool_free(&pool);
}
END_TEST

static void assert_documented(const char *page, json_t *object, int levels) {
    const char *key;
    json_t *value;
    json_object_foreach(object, key, value) {
        const bool has_names = strstr("boundaries probes lines", key) != NULL;
        assert_has_code(page, key);
        if (levels > 1)
            assert_documented(page, has_names ? json_at(value, "ymin") : value, levels - 1);
    }
}

START_TEST(every_key_of_the_summary_is_described) {
    scratch_text("a.ini", CAVITY_CASE "[reference]\n[exact]\np = 0\n[probe ymin]\nat = 0 0\n"
                                      "[line ymin]\nfrom = 0 0\nto = 1 1\n");
    succeeds(FCFV("run", "a.ini"));
    assert_documented(file_contents("docs/commands.md", NULL), summary_in("a.out"), 2);
}
END_TEST

START_TEST(every_option_is_in_the_manual_and_the_man_page) {
    static const char *const commands[] = {"run", "sweep", "check"};
    Pool pool = {0};
    const char *help = succeeds(FCFV(commands[_i], "--help")).out;
    ASSERT_CONTAINS(help, " --threads ");
    for (const char *flag = help; (flag = strstr(flag, " --")); flag++) {
        const char *name = between(&pool, flag, " --", " ");
        const char *plain = phrase_of(&pool, "`--%s", name);
        const char *escaped = phrase_of(&pool, "\\-\\-%s", name);
        ck_assert_msg(strstr(file_contents("docs/commands.md", NULL), plain), "%s", plain);
        ck_assert_msg(strstr(file_contents("docs/fcfv.1", NULL), escaped), "%s", escaped);
    }
    pool_free(&pool);
}
END_TEST

void add_tests(TCase *tests) {
    tcase_add_loop_test(tests, the_reference_has_exactly_the_keys_that_are_accepted, 0,
                        SECTION_KINDS);
    tcase_add_test(tests, the_reference_has_every_function_and_an_example_that_runs);
    tcase_add_test(tests, every_key_of_the_summary_is_described);
    tcase_add_loop_test(tests, every_option_is_in_the_manual_and_the_man_page, 0, 3);
}
