/* The reader of each mesh format, behind fcfv_mesh_read. Each fills a draft, and takes its working
 * memory from `pool`, which is freed before the mesh is built. */
#ifndef FORMATS_READERS_H
#define FORMATS_READERS_H

#include "base/scan.h"
#include "mesh/draft.h"

#define MAX_MESH_FILE_BYTES ((size_t)16 << 30)
#define FORMATS_READ "fcfv reads Gmsh, SU2, OpenFOAM, Fluent, CGNS and UNV meshes"
enum { MAX_NAME_BYTES = 1000 };

fcfv_status gmsh_read(Pool *pool, Text *text, Draft *draft, fcfv_error *error);
fcfv_status su2_read(Text *text, Draft *draft, fcfv_error *error);
fcfv_status fluent_read(Pool *pool, Text *text, Draft *draft, fcfv_error *error);
fcfv_status unv_read(Pool *pool, Text *text, Draft *draft, fcfv_error *error);
/* Whether the bytes start as ADF or HDF5, the two containers of CGNS. */
bool cgns_has_signature(const char *bytes, size_t size);
/* `content` may have only a path and a size, if that is a plain file. */
fcfv_status cgns_read(Pool *pool, const Text *content, Draft *draft, fcfv_error *error);
/* `folder` is the case, one of its times or regions, or a polyMesh. */
fcfv_status foam_read(Pool *pool, const char *folder, Draft *draft, fcfv_error *error);

Span without_quotes(Span name);
/* draft_add_group for a name as the file has it: in quotes or not, and in any code page. */
fcfv_status add_named_group(Draft *draft, Span name, const char *patch_type, int *group,
                            fcfv_error *error);
/* The same for draft_add_zone. A case may need no zone, so a bad name gives a note and -1. */
fcfv_status add_named_zone(Draft *draft, Span name, const char *type, int *zone, fcfv_error *error);

static inline fcfv_status note_units(Draft *draft, Span name, double metres, const char *doubt,
                                     fcfv_error *error) {
    return draft_note(draft, error,
                      "coordinates are kept as written; the file's units are %s, for which scale = "
                      "%.9g gives metres%s",
                      span_excerpt(name).text, metres, doubt);
}

/* To be called once the elements are in the draft. */
static inline fcfv_status note_higher_order(Draft *draft, fcfv_error *error) {
    if (draft->middles > 0)
        return draft_note(draft, error,
                          "the elements are of second order; cells use only their corner nodes, "
                          "and the other nodes shape the walls for the high-order scheme");
    return draft_note(
        draft, error,
        "the elements are of second or higher order; only their corner nodes are used");
}

#endif
