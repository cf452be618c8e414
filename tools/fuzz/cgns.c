/* CGNS. Reading a file takes a process, which is slow and shows no coverage, so the mutator turns
 * most files into the records that the process sends, and those are read directly. */
#include "formats/cgns/cgns.h"
#include "fuzz.h"

size_t LLVMFuzzerMutate(uint8_t *data, size_t size, size_t room);
size_t LLVMFuzzerCustomMutator(uint8_t *data, size_t size, size_t room, unsigned seed);

enum { ONE_STAYS_A_FILE_IN = 16 };

size_t LLVMFuzzerCustomMutator(uint8_t *data, size_t size, size_t room, unsigned seed) {
    if (cgns_has_signature((const char *)data, size) && seed % ONE_STAYS_A_FILE_IN != 0) {
        Pool pool = {0};
        Text records;
        const Text file = {fuzz_file("mesh", data, size), .size = size};
        if (cgns_load_records(&pool, &file, &records, NULL) == FCFV_OK && records.size > 0) {
            size = MIN(records.size, room);
            memcpy(data, records.data, size);
        }
        pool_free(&pool);
    }
    return LLVMFuzzerMutate(data, size, room);
}

int LLVMFuzzerTestOneInput(const uint8_t *data, size_t size) {
    if (cgns_has_signature((const char *)data, size)) {
        fuzz_mesh(fuzz_file("mesh", data, size));
        return 0;
    }
    Pool pool = {0};
    Draft draft = {0};
    Mesh *mesh = NULL;
    fcfv_error error = {{0}};
    Text records = {"records", pool_string(&pool, (const char *)data, size), size};
    fcfv_status status = cgns_read_records(&pool, &records, &draft, &error);
    if (status == FCFV_OK)
        status = mesh_build(&draft, 1, &mesh, &error);
    /* The records may themselves report that memory ran out. */
    if (status != FCFV_NO_MEMORY || pool.refused || draft.pool.refused) {
        error_prefix(&error, "%s", records.path);
        fuzz_check(status, &error);
    }
    fuzz_built_mesh(mesh);
    draft_free(&draft);
    pool_free(&pool);
    return 0;
}
