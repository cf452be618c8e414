/* A CGNS file: the blocks of its bases make one mesh. */
#include "formats/cgns/cgns.h"

/* Of its cells; 0 if it has no blocks. */
static int dimension_of(const Node *base) {
    const int *dimensions = node_integers(base, 2);
    return dimensions && node_labelled(base, "Zone_t") ? dimensions[0] : 0;
}

/* Bases of a lower dimension hold surfaces for post-processing. */
static fcfv_status list_blocks(Cgns *cgns, const Node *root) {
    if (!node_labelled(root, "CGNSBase_t"))
        return FAIL(cgns->error, FCFV_BAD_INPUT,
                    "has no CGNS base in it, so it is another kind of HDF5 file; " FORMATS_READ);
    EACH_NODE (base, root, "CGNSBase_t")
        cgns->dimension = MAX(cgns->dimension, dimension_of(base));
    if (cgns->dimension != 2 && cgns->dimension != 3)
        return FAIL(cgns->error, FCFV_BAD_INPUT, "has no zone of 2D or 3D cells");
    size_t capacity = 0;
    EACH_NODE (base, root, "CGNSBase_t")
        EACH_NODE (zone, dimension_of(base) == cgns->dimension ? base : NULL, "Zone_t") {
            if (cgns->blocks == MAX_BLOCKS)
                return FAIL(cgns->error, FCFV_BAD_INPUT,
                            "has more than %d zones, which is the limit", MAX_BLOCKS);
            GROW(cgns->pool, cgns->block, capacity, cgns->blocks + 1);
            TRY(pool_check(cgns->pool, cgns->error));
            cgns->block[cgns->blocks++] = (Block){.node = zone};
        }
    return FCFV_OK;
}

static fcfv_status note_unit(const Cgns *cgns) {
    static const struct {
        const char *name;
        double metres;
    } units[] = {{"Centimeter", 0.01}, {"Millimeter", 0.001}, {"Foot", 0.3048}, {"Inch", 0.0254}};
    const Node *zone = cgns->block->node, *grid = node_labelled(zone, "GridCoordinates_t");
    const Node *x = node_named(grid, "CoordinateX");
    for (int i = 0; i < COUNT(units); i++)
        if (span_is(cgns_unit(x ? x : zone, 1), units[i].name))
            return note_units(cgns->draft, (Span){units[i].name, strlen(units[i].name)},
                              units[i].metres, "", cgns->error);
    return FCFV_OK;
}

fcfv_status cgns_read_records(Pool *pool, Text *records, Draft *draft, fcfv_error *error) {
    Cgns cgns = {.pool = pool, .draft = draft, .error = error};
    const Node *root;
    TRY(cgns_link_records(pool, records, &root, error));
    TRY(list_blocks(&cgns, root));
    for (int b = 0; b < cgns.blocks; b++)
        TRY(cgns_add_block(&cgns, &cgns.block[b]));
    TRY(cgns_add_boundaries(&cgns));
    if (cgns.blocks > 1)
        TRY(draft_note(draft, error, "the file's %d zones are joined where their faces coincide",
                       cgns.blocks));
    if (draft->groups == 0)
        TRY(draft_note(draft, error,
                       "no boundary has a name; to set conditions apart, export the mesh with its "
                       "boundary conditions"));
    if (cgns.higher_order)
        TRY(note_higher_order(draft, error));
    return cgns.blocks > 0 ? note_unit(&cgns) : FCFV_OK;
}

bool cgns_has_signature(const char *bytes, size_t size) {
    static const char hdf5[] = "\x89HDF", adf[] = "ADF Database";
    return (size >= strlen(hdf5) && memcmp(bytes, hdf5, strlen(hdf5)) == 0) ||
           (size >= 4 + strlen(adf) && memcmp(bytes + 4, adf, strlen(adf)) == 0);
}

fcfv_status cgns_read(Pool *pool, const Text *content, Draft *draft, fcfv_error *error) {
    Text records;
    fcfv_status status = cgns_load_records(pool, content, &records, error);
    if (status == FCFV_OK)
        status = cgns_read_records(pool, &records, draft, error);
    if (status == FCFV_BAD_INPUT)
        error_prefix(error, "%s", content->path);
    return status;
}
