#include <iconv.h>

#include "base/numeric.h"
#include "base/text.h"
#include "support/mesh_files.h"

enum { LIMIT = 1 << 20 };

static void expect_text(const char *path, const char *expected) {
    Pool pool = {0};
    Text text;
    fcfv_error error;
    ASSERT_OK(text_read(&pool, path, LIMIT, &text, &error));
    ck_assert_uint_eq(text.size, strlen(expected));
    ck_assert(strcmp(text.data, expected) == 0);
    pool_free(&pool);
}

static void expect_refusal(const char *path, const char *words) {
    Pool pool = {0};
    Text text;
    fcfv_error error;
    ASSERT_FAILS(text_read(&pool, path, LIMIT, &text, &error), FCFV_BAD_INPUT, words);
    ASSERT_CONTAINS(error.message, path);
    pool_free(&pool);
}

START_TEST(every_unicode_encoding_and_line_end_gives_the_same_text) {
    static const char *const encodings[] = {"UTF-8", "UTF-16LE", "UTF-16BE", "UTF-32LE",
                                            "UTF-32BE"};
    char marked[] = "\uFEFFa\r\n\u00E9\r\r\u6D41\r\r\n\U0001D708\n\x1A";
    for (int i = 0; i < 2 * COUNT(encodings); i++) {
        char saved[128], *out = saved, *in = marked + 3 * (i % 2);
        size_t room = sizeof saved, left = strlen(in);
        iconv_t converter = iconv_open(encodings[i / 2], "UTF-8");
        ck_assert_uint_eq(iconv(converter, &in, &left, &out, &room), 0);
        iconv_close(converter);
        expect_text(scratch_bytes("saved", saved, sizeof saved - room),
                    "a\n\u00E9\n\n\u6D41\n\U0001D708\n");
    }
}
END_TEST

START_TEST(gzip_is_unpacked_up_to_the_limit_and_checked) {
    static char large[LIMIT + 2];
    memset(large, 'x', LIMIT);
    expect_text(scratch_gzipped("packed", large, strlen(large)), large);
    expect_text(scratch_text("plain", large), large);
    size_t size;
    char *packed = (char *)file_contents(scratch_path("packed"), &size);
    expect_refusal(scratch_bytes("cut", packed, size - 3), "truncated");
    packed[size - 6] ^= 1;
    expect_refusal(scratch_bytes("changed", packed, size), "damaged");
    large[LIMIT] = 'x';
    expect_refusal(scratch_gzipped("packed", large, strlen(large)), "limit of 1 MiB");
    expect_refusal(scratch_text("plain", large), "limit of 1 MiB");
}
END_TEST

START_TEST(what_is_not_a_text_file_is_named) {
    expect_refusal(scratch_path("absent"), "no such file");
    expect_refusal(scratch_path(""), "folder");
    expect_refusal(scratch_text("empty", ""), "empty");
    expect_refusal(scratch_bytes("binary", "abc\0d", 5), "not a text file");
    expect_refusal(scratch_bytes("odd", "a\0b\0c", 5), "UTF-16, but is truncated");
    expect_refusal(scratch_bytes("surrogate", "a\0\0\xD8z\0", 6), "UTF-16");
}
END_TEST

START_TEST(bytes_that_are_not_utf8_are_read_as_windows_1252) {
    static const char *const invalid[] = {"a\x80",         "a\xC0\xAF", "a\xE0\x9F\xBF",
                                          "a\xED\xA0\x80", "a\xE6\xB5", "a\xF4\x90\x80\x80"};
    for (int i = 0; i < COUNT(invalid); i++)
        ck_assert_uint_eq(utf8_valid_length(invalid[i], strlen(invalid[i])), 1);
    Pool pool = {0};
    ck_assert_str_eq(utf8_copy(&pool, "\x9Cil \xE9", 5), "\u0153il \u00E9");
    ck_assert_str_eq(utf8_copy(&pool, "\u0153il", 4), "\u0153il");
    pool_free(&pool);
}
END_TEST

START_TEST(messages_are_utf8_wherever_a_name_is_cut) {
    static const char name[] = "a\u00E9\u6D41\U0001D708\xFF";
    for (int cut = 0; cut < (int)sizeof name; cut++) {
        fcfv_error error;
        error_set(&error, "[%.*s] \u00E9", cut, name);
        error_prefix(&error, "%.*s", cut, name);
        ck_assert_uint_eq(utf8_valid_length(error.message, strlen(error.message)), 2 * cut + 7);
        ASSERT_CONTAINS(error.message, "] \u00E9");
    }
}
END_TEST

void add_tests(TCase *tests) {
    tcase_add_test(tests, messages_are_utf8_wherever_a_name_is_cut);
    tcase_add_test(tests, every_unicode_encoding_and_line_end_gives_the_same_text);
    tcase_add_test(tests, gzip_is_unpacked_up_to_the_limit_and_checked);
    tcase_add_test(tests, what_is_not_a_text_file_is_named);
    tcase_add_test(tests, bytes_that_are_not_utf8_are_read_as_windows_1252);
}
