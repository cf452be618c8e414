/* From the keys of [mesh] to a mesh. */
#ifndef CASE_MESH_SOURCE_H
#define CASE_MESH_SOURCE_H

#include "case/case.h"

MeshSource mesh_source_defaults(void);
/* Fills `file` or `grid` once the keys have been read. */
fcfv_status mesh_source_complete(MeshSource *source, const Ini *ini, fcfv_error *error);
bool mesh_source_equal(const MeshSource *a, const MeshSource *b);

/* The file that an entry names, as it can be opened. */
const char *locate_file(const Ini *ini, const Entry *entry);

#endif
