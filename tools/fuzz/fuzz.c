#include "fuzz.h"

#include <stdio.h>
#include <stdlib.h>
#include <string.h>

#include "base/numeric.h"
#include "base/text.h"

static void require(bool condition, const char *failure, const char *detail) {
    if (!condition) {
        fprintf(stderr, "%s: %s\n", failure, detail);
        abort();
    }
}

static void require_text(const char *text) {
    require(*text && utf8_valid_length(text, strlen(text)) == strlen(text), "empty, or not UTF-8",
            text);
}

const char *fuzz_file(const char *name, const void *data, size_t size) {
    FILE *file = fopen(name, "wb");
    require(file && fwrite(data, 1, size, file) == size && fclose(file) == 0, "cannot write", name);
    return name;
}

void fuzz_check(fcfv_status status, const fcfv_error *error) {
    if (status == FCFV_OK)
        return;
    require(status == FCFV_BAD_INPUT, "a failure that is no refusal", error->message);
    require_text(error->message);
}

void fuzz_mesh(const char *path) {
    fcfv_mesh *mesh;
    fcfv_error error = {{0}};
    fuzz_check(fcfv_mesh_read(path, 1, &mesh, &error), &error);
    fuzz_built_mesh(mesh);
}

void fuzz_built_mesh(fcfv_mesh *mesh) {
    if (!mesh)
        return;
    const fcfv_mesh_info info = fcfv_mesh_describe(mesh);
    require(isfinite(info.volume), "the volume is not finite", "in all");
    for (int c = 0; c < info.cells; c++)
        require(fcfv_mesh_cell(mesh, c).volume > 0, "a cell has no volume", "or less");
    for (int b = 0; b < info.boundaries; b++)
        require_text(fcfv_mesh_boundary(mesh, b).name);
    for (int z = 0; z < fcfv_mesh_zone_count(mesh); z++)
        require_text(fcfv_mesh_zone(mesh, z).name);
    for (int n = 0; n < info.notes; n++)
        require_text(info.note[n]);
    fcfv_mesh_locate(mesh, fcfv_mesh_measure(mesh).smallest_volume.at);
    fcfv_mesh_free(mesh);
}
