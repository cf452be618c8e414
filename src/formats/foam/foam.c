/* OpenFOAM's polyMesh: reads its five files, and checks that they agree. */
#include "formats/foam/foam.h"

#define SAME_MESH "; write the mesh again, so that all its files belong together"

static fcfv_status check_range(const FoamFile *file, Labels labels, int limit, const char *what) {
    for (int i = 0; i < labels.count; i++)
        if (labels.item[i] < 0 || labels.item[i] >= limit)
            return FAIL(file->stream.error, FCFV_BAD_INPUT,
                        "%s: label number %d names %s %d, which this mesh cannot have" SAME_MESH,
                        file->text.path, i, what, labels.item[i]);
    return FCFV_OK;
}

/* A cell has four faces or more, and a face serves two cells at most. */
static fcfv_status count_cells(const FoamFile *file, Labels labels, PolyMesh *mesh) {
    TRY(check_range(file, labels, mesh->owner.count / 2 + 1, "cell"));
    for (int i = 0; i < labels.count; i++)
        mesh->cells = MAX(mesh->cells, labels.item[i] + 1);
    return FCFV_OK;
}

static fcfv_status read_owners(FoamFile *file, PolyMesh *mesh) {
    TRY(foam_read_labels(file, &mesh->owner));
    return count_cells(file, mesh->owner, mesh);
}

/* Old versions give boundary faces the neighbour -1. */
static fcfv_status read_neighbours(FoamFile *file, PolyMesh *mesh) {
    Labels *neighbour = &mesh->neighbour;
    TRY(foam_read_labels(file, neighbour));
    while (neighbour->count > 0 && neighbour->item[neighbour->count - 1] == -1)
        neighbour->count--;
    if (neighbour->count > mesh->owner.count)
        return FAIL(file->stream.error, FCFV_BAD_INPUT,
                    "%s: has %d neighbours for %d owners" SAME_MESH, file->text.path,
                    neighbour->count, mesh->owner.count);
    return count_cells(file, *neighbour, mesh);
}

static fcfv_status read_faces(FoamFile *file, PolyMesh *mesh) {
    TRY(foam_read_faces(file, mesh));
    if (mesh->faces != mesh->owner.count)
        return FAIL(file->stream.error, FCFV_BAD_INPUT, "%s: has %d faces for %d owners" SAME_MESH,
                    file->text.path, mesh->faces, mesh->owner.count);
    const int *start = mesh->start.item;
    for (int f = 0; f < mesh->faces; f++)
        if (start[f] < 0 || start[f + 1] > mesh->corner.count || start[f + 1] < 3LL + start[f])
            return FAIL(file->stream.error, FCFV_BAD_INPUT,
                        "%s: face %d does not have three corners or more" SAME_MESH,
                        file->text.path, f);
    return check_range(file, mesh->corner, mesh->points, "point");
}

/* Where headers give no width, the owners' serves the other labels: theirs is the longest file
 * with a single list, whose end shows it most surely. */
static fcfv_status read_files(Pool *pool, const FoamFolders *folders, PolyMesh *mesh,
                              fcfv_error *error) {
    static const struct {
        const char *name;
        fcfv_status (*read)(FoamFile *file, PolyMesh *mesh);
    } parts[] = {{"points", foam_read_points},
                 {"owner", read_owners},
                 {"neighbour", read_neighbours},
                 {"faces", read_faces}};
    FoamFile file;
    for (int i = 0, label_width = 0; i < COUNT(parts); i++) {
        TRY(foam_open(&file, pool, i == 0 ? folders->points : folders->cells, parts[i].name,
                      error));
        file.label_width = file.label_width ? file.label_width : label_width;
        TRY(parts[i].read(&file, mesh));
        label_width = file.label_width;
        foam_close(&file);
    }
    TRY(foam_open(&file, pool, folders->patches, "boundary", error));
    return foam_read_patches(&file, mesh);
}

fcfv_status foam_read(Pool *pool, const char *folder, Draft *draft, fcfv_error *error) {
    FoamFolders found;
    TRY(foam_find_folders(folder, &found, draft, error));
    PolyMesh mesh = {0};
    TRY(read_files(pool, &found, &mesh, error));
    const fcfv_status status = foam_fill_draft(pool, &mesh, draft, error);
    if (status == FCFV_BAD_INPUT)
        error_prefix(error, "%s", found.cells);
    TRY(status);
    TRY(foam_add_pairs(&mesh, draft, error));
    return foam_add_zones(pool, found.cells, draft, error);
}
