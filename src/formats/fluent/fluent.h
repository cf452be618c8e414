/* What the parts of the Fluent reader share. The format is the appendix "Mesh File Format" of the
 * ANSYS Fluent User's Guide: sections "(index (header) (body))", with hexadecimal integers. Nodes,
 * faces and cells count from 1 there, and from 0 here. */
#ifndef FORMATS_FLUENT_H
#define FORMATS_FLUENT_H

#include "base/grow.h"
#include "formats/readers.h"
#include "formats/stream.h"
#include "formats/tag_map.h"
#include "sparse/lists.h"

enum { HEADER_NUMBERS = 8 };

/* The section that is being read. */
typedef struct {
    int index;     /* as in a text file */
    int precision; /* the thousands of the index: 0 for text, 2 for single and 3 for double */
    Scanner start;
    int header[HEADER_NUMBERS]; /* zero where it has fewer */
    int width;                  /* of the body's integers */
    const char *marker;         /* where the words that end a binary section stand */
} Section;

/* A numbered set of faces or of cells. */
typedef struct {
    int id, condition; /* the condition is the number in the header of its faces */
    Span type, name;   /* from its own section, if it has one */
    int group;         /* in the draft, or -1 */
} Thread;

typedef struct {
    int start, corners; /* in Fluent.corner; no corners if the file lacks the face */
    int cell[2], thread;
} Face;

typedef struct {
    int first, end;
} Range;

typedef struct {
    Range cells;
    int thread;  /* -1 in the tree */
    bool parent; /* the cells have been divided, and their children replace them */
} CellRange;

typedef struct {
    Stream stream;
    Pool *pool;
    Draft *draft;
    Section section;
    int dimension;
    int declared_nodes, declared_faces, declared_cells, nodes_read, faces_read;

    TagMap thread_ids;
    Thread *thread;
    bool *has_node;
    Face *face;
    CellRange *cell_range;
    int *corner;
    int (*child)[2];    /* a face that has been divided, and one of its parts */
    int (*periodic)[2]; /* a thread and its shadow */
    int faces, cell_ranges, corners, children, periodics;
    size_t thread_capacity, node_capacity, face_capacity, range_capacity, corner_capacity;
    size_t child_capacity, periodic_capacity;
} Fluent;

/* ---- Syntax. Failures are kept in the stream. ---- */

bool fluent_accept(Stream *stream, char mark);
/* An integer that is not negative. */
int fluent_integer(Stream *stream, int width, const char *what);
/* A run of characters up to a space or a parenthesis, or a string with its quotes. */
Span fluent_word(Stream *stream);
void fluent_read_header(Fluent *fluent);
/* False if the section has none. */
bool fluent_open_body(Fluent *fluent);
void fluent_close_body(Fluent *fluent);
/* Passes what is left of the section, from within `depth` parentheses. */
void fluent_leave_section(Fluent *fluent, int depth);

/* ---- Sections. Each is entered after its index, and left within its own parenthesis. ---- */

fcfv_status fluent_read_nodes(Fluent *fluent);
fcfv_status fluent_read_cells(Fluent *fluent);
fcfv_status fluent_read_faces(Fluent *fluent);
fcfv_status fluent_read_periodic(Fluent *fluent);
fcfv_status fluent_read_cell_tree(Fluent *fluent);
fcfv_status fluent_read_face_tree(Fluent *fluent);
fcfv_status fluent_read_thread(Fluent *fluent);

/* ---- Once all are read. Messages lack the file's name. ---- */

/* The corners of every face, with the nodes that hang on its edges. */
fcfv_status fluent_list_faces(const Fluent *fluent, Lists *faces, fcfv_error *error);
fcfv_status fluent_finish(Fluent *fluent, fcfv_error *error);

#endif
