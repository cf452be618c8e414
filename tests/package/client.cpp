// The header as C++, linked with the static library. It has a name that the library also uses
// inside.
#include <fcfv.h>

#include <cstdio>

extern "C" int pool_free() {
    return 0;
}

int main() {
    fcfv_grid grid{};
    grid.cells = FCFV_QUAD;
    grid.size[0] = grid.size[1] = 3;
    grid.upper[0] = grid.upper[1] = 1;
    fcfv_mesh *mesh = nullptr;
    if (fcfv_mesh_generate(&grid, &mesh, nullptr) != FCFV_OK)
        return 1;
    std::printf("%s: %d cells\n", fcfv_version(), fcfv_mesh_describe(mesh).cells);
    fcfv_mesh_free(mesh);
    return pool_free();
}
