/* A case file, with its expressions. A first line such as fluid.density=2 is a --set option. */
#include <string.h>

#include "case/case.h"
#include "fuzz.h"

static fcfv_status fit_to_a_mesh(Case *spec, fcfv_error *error) {
    static fcfv_mesh *mesh;
    const fcfv_grid square = {.cells = FCFV_QUAD, .size = {1, 1}, .upper = {1, 1}};
    if (!mesh)
        TRY(fcfv_mesh_generate(&square, &mesh, error));
    TRY(case_fit(spec, mesh, error));
    for (Expression *expression = spec->scope.expressions; expression;
         expression = expression->next)
        expression_at(expression, (const double[3]){0.5, 0, 0});
    return scope_check_values(&spec->scope, error);
}

static void parse(const Text *text, const char *setting) {
    Case spec;
    fcfv_error error = {{0}};
    fcfv_status status = case_parse(text, &setting, setting != NULL, &spec, &error);
    if (status == FCFV_OK)
        status = fit_to_a_mesh(&spec, &error);
    fuzz_check(status, &error);
    case_free(&spec);
}

int LLVMFuzzerTestOneInput(const uint8_t *data, size_t size) {
    Pool pool = {0};
    Text text;
    fcfv_error error = {{0}};
    const fcfv_status status =
        text_read(&pool, fuzz_file("case.ini", data, size), MAX_CASE_BYTES, &text, &error);
    fuzz_check(status, &error);
    if (status == FCFV_OK) {
        const size_t line = strcspn(text.data, "\n");
        const bool sets = *text.data != '#' && memchr(text.data, '=', line);
        const char *setting = sets ? utf8_copy(&pool, text.data, line) : NULL;
        const size_t skipped = sets ? line : 0;
        parse(&(Text){text.path, text.data + skipped, text.size - skipped}, setting);
    }
    pool_free(&pool);
    return 0;
}
