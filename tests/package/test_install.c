/* The installation that tools/package/package.mk stages, and the programs built against it. */
#include <stdlib.h>

#include "support/shell.h"
#include "support/support.h"

#define STAGE BUILD_FOLDER "/stage"
#define PACKAGE "BUILD=" BUILD_FOLDER " VERSION=" FCFV_VERSION " SONAME=libfcfv.so.0 LIBS=-lm "

static double number_after(const char *text, const char *words) {
    ASSERT_CONTAINS(text, words);
    return strtod(strstr(text, words) + strlen(words), NULL);
}

START_TEST(the_flow_example_finds_poiseuilles_solution) {
    const char *text = output_of(BUILD_FOLDER "/clients/flow");
    ASSERT_RELATIVE(number_after(text, "pressure drop"), 1.2, 0.01);
    ASSERT_RELATIVE(number_after(text, "central speed"), 1.5, 0.01);
    ASSERT_CONTAINS(file_contents(scratch_path("stderr"), NULL), "newton");
}

START_TEST(the_lu_example_solves_its_system_with_the_shared_library) {
    ASSERT_RELATIVE(number_after(output_of(BUILD_FOLDER "/clients/lu"), "peak"), 0.125, 1e-8);
    ASSERT_CONTAINS(output_of("readelf -d " BUILD_FOLDER "/clients/lu"), "[libfcfv.so.0]");
}

START_TEST(cxx_links_with_the_static_library) {
    ck_assert_str_eq(output_of(BUILD_FOLDER "/clients/static_cxx"), FCFV_VERSION ": 9 cells\n");
    ck_assert_ptr_null(
        strstr(output_of("readelf -d " BUILD_FOLDER "/clients/static_cxx"), "[libfcfv"));
}

START_TEST(the_libraries_export_the_headers_functions_and_nothing_else) {
    const char *declared =
        output_of("grep -o 'fcfv_[a-z_]*(' include/fcfv.h | tr -d '(' | sort -u");
    ASSERT_CONTAINS(declared, "fcfv_solve\n");
#define NAMES " | awk 'NF == 3 { print $3 }' | sort"
    ck_assert_str_eq(output_of("nm -D --defined-only " STAGE "/lib/libfcfv.so" NAMES), declared);
    ck_assert_str_eq(output_of("nm -g --defined-only " STAGE "/lib/libfcfv.a" NAMES), declared);
}

START_TEST(an_installed_example_finds_its_mesh) {
    const char *text = output_of("stage=$(realpath " STAGE "); cd $T; $stage/bin/fcfv check "
                                 "$stage/share/fcfv/examples/sphere.ini");
    ASSERT_CONTAINS(text, "17542");
}

START_TEST(uninstall_removes_all_but_the_users_own_files) {
#define INSTALL                                                                                    \
    PACKAGE "DESTDIR=$T/root PREFIX='/my apps' LIBDIR='/my apps/lib64' tools/package/install"
    output_of(INSTALL "; " INSTALL "; touch \"$T/root/my apps/share/fcfv/examples/mine\"");
    ck_assert_str_eq(output_of("export PKG_CONFIG_PATH=\"$T/root/my apps/lib64/pkgconfig\"; "
                               "eval printf '%s\\;' $(pkg-config --cflags --libs-only-L fcfv)"),
                     "-I/my apps/include;-L/my apps/lib64;");
    output_of(INSTALL " --remove");
    ck_assert_str_eq(output_of("cd $T/root; find . ! -type d"),
                     "./my apps/share/fcfv/examples/mine\n");
}

START_TEST(the_tarball_packs_itself_again_without_git) {
    output_of(
        "BUILD=$T VERSION=1 tools/package/dist; cd $T; tar xf fcfv-1.tar.gz; cd fcfv-1; "
        "mkdir build a.out; touch build/a.o a.out/summary.json; make dist BUILD=build VERSION=1; "
        "tar tf build/fcfv-1.tar.gz >../second; tar tf ../fcfv-1.tar.gz | diff - ../second");
    ASSERT_CONTAINS(output_of("grep -e Makefile $T/second"), "fcfv-1/Makefile");
}

void add_tests(TCase *tests) {
    tcase_add_test(tests, the_flow_example_finds_poiseuilles_solution);
    tcase_add_test(tests, the_lu_example_solves_its_system_with_the_shared_library);
    tcase_add_test(tests, cxx_links_with_the_static_library);
    tcase_add_test(tests, the_libraries_export_the_headers_functions_and_nothing_else);
    tcase_add_test(tests, an_installed_example_finds_its_mesh);
    tcase_add_test(tests, uninstall_removes_all_but_the_users_own_files);
    tcase_add_test(tests, the_tarball_packs_itself_again_without_git);
}
