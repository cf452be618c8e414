/* A polyMesh: its five files in the order of their names, each from its "FoamFile" on. */
#include <string.h>

#include "base/numeric.h"
#include "fuzz.h"

int LLVMFuzzerTestOneInput(const uint8_t *data, size_t size) {
    static const char *const names[] = {"boundary", "faces", "neighbour", "owner", "points"};
    const uint8_t *end = data + size;
    for (int i = 0; i < COUNT(names); i++) {
        const uint8_t *next =
            data < end ? memmem(data + 1, (size_t)(end - data - 1), "FoamFile", 8) : NULL;
        next = next ? next : end;
        fuzz_file(names[i], data, (size_t)(next - data));
        data = next;
    }
    fuzz_mesh(".");
    return 0;
}
