/* Any mesh that is one file. The targets gmsh, su2, fluent and unv differ in their seeds alone. */
#include "fuzz.h"

int LLVMFuzzerTestOneInput(const uint8_t *data, size_t size) {
    fuzz_mesh(fuzz_file("mesh", data, size));
    return 0;
}
