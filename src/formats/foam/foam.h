/* What the parts of the OpenFOAM reader share: one file's syntax, and the polyMesh as read. */
#ifndef FORMATS_FOAM_H
#define FORMATS_FOAM_H

#include <limits.h>

#include "formats/readers.h"
#include "formats/stream.h"

typedef struct {
    Stream stream;
    Pool *pool;
    Text text;
    Span class_name;
    bool binary;
    int label_width, scalar_width; /* of binary values; 0 if the header does not say */
} FoamFile;

/* Loads `name`, or `name`.gz, from the folder, and reads its header. */
fcfv_status foam_open(FoamFile *file, Pool *pool, const char *folder, const char *name,
                      fcfv_error *error);
void foam_close(FoamFile *file);
bool foam_has_file(const char *folder, const char *name);

/* Where the files of one mesh are: faces, owner and neighbour; points; and boundary. */
typedef struct {
    char cells[PATH_MAX], points[PATH_MAX], patches[PATH_MAX];
} FoamFolders;

/* From a case, one of its times or regions, or a polyMesh. The draft gets notes on the choice. */
fcfv_status foam_find_folders(const char *given, FoamFolders *folders, Draft *draft,
                              fcfv_error *error);

/* All of these skip spaces and comments first. */
void foam_skip(FoamFile *file);
bool foam_accept(FoamFile *file, char mark);
void foam_expect(FoamFile *file, char mark, const char *what);
/* A word, a string with its quotes, or one of { } ( ) ;. Empty at the end of the file. */
Span foam_token(FoamFile *file);
/* Refuses a token that is a $macro or a #directive: it stands for text that we have not seen. */
void foam_refuse_macro(FoamFile *file, Span token);
/* The next entry of a dictionary, with the first token of its value; false after the last. */
bool foam_entry(FoamFile *file, Span *key, Span *value);

typedef struct {
    int count, *item;
} Labels;

/* What a cyclic patch says of its other side; zero where it is silent. */
typedef struct {
    Span neighbour;
    Vector separation, axis, centre;
} Cyclic;

typedef struct {
    Span name;
    const char *type;
    int start, faces;
    int group; /* in the draft, or -1 */
    Cyclic cyclic;
    int memberships;
    Span *in_group;
} Patch;

/* Face f has the corners corner.item[start.item[f] .. start.item[f + 1]), which turn about a normal
 * that leaves its owner. The faces with a neighbour come first. */
typedef struct {
    int points, faces, cells, patches;
    Vector *point;
    Labels start, corner, owner, neighbour;
    Patch *patch;
} PolyMesh;

fcfv_status foam_read_labels(FoamFile *file, Labels *labels);
fcfv_status foam_read_faces(FoamFile *file, PolyMesh *mesh);
fcfv_status foam_read_points(FoamFile *file, PolyMesh *mesh);
/* The names point into the file, which must stay open. */
fcfv_status foam_read_patches(FoamFile *file, PolyMesh *mesh);

static inline int foam_corners(const PolyMesh *mesh, int face, const int **corner) {
    *corner = mesh->corner.item + mesh->start.item[face];
    return mesh->start.item[face + 1] - mesh->start.item[face];
}

/* Adds the points, cells and boundaries of a mesh whose indices have been checked. */
fcfv_status foam_fill_draft(Pool *pool, const PolyMesh *mesh, Draft *draft, fcfv_error *error);
/* Both follow that. */
fcfv_status foam_add_zones(Pool *pool, const char *folder, Draft *draft, fcfv_error *error);
fcfv_status foam_add_pairs(const PolyMesh *mesh, Draft *draft, fcfv_error *error);
/* Keeps an entry of a patch's dictionary, if it is one of those above. */
void foam_read_cyclic_entry(const FoamFile *file, Span key, Span value, Cyclic *cyclic);

#endif
