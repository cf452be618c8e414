/* What the fuzz targets share. A target is a file NAME.c here, with its seeds in fuzz.mk. */
#ifndef FUZZ_FUZZ_H
#define FUZZ_FUZZ_H

#include <stddef.h>

#include "fcfv.h"

/* libFuzzer calls this with each input; it returns 0. */
int LLVMFuzzerTestOneInput(const uint8_t *data, size_t size);

/* Writes a file into the working folder, which the script `run` makes, and returns its name. */
const char *fuzz_file(const char *name, const void *data, size_t size);
/* Aborts unless the status is FCFV_OK, or a refusal with a message in UTF-8. */
void fuzz_check(fcfv_status status, const fcfv_error *error);
/* Reads a mesh, and aborts unless it is refused or sound. */
void fuzz_mesh(const char *path);
/* Aborts unless the mesh is NULL or sound, and frees it. */
void fuzz_built_mesh(fcfv_mesh *mesh);

#endif
