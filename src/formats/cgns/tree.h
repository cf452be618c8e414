/* The nodes of a CGNS file that describe its mesh, held in memory.
 *
 * The CGNS library and HDF5 keep global state, print, and can crash or spin on a damaged file. So
 * only a child process loads them. It sends the nodes through a pipe as records, and ends. */
#ifndef FORMATS_CGNS_TREE_H
#define FORMATS_CGNS_TREE_H

#include <string.h>

#include "formats/readers.h"

enum { NAME_BYTES = 40, MAX_NODE_DEPTH = 8, MAX_NODES = 1000000 };

typedef enum { NO_DATA, CHARACTERS, INTEGERS, REALS } DataKind; /* char, int and double */

/* Parents come before their children. `count` values follow each record, padded to 8 bytes. The
 * last has the depth -1 - status, and the message of a failure as its characters. */
typedef struct {
    char name[NAME_BYTES], label[NAME_BYTES];
    int32_t depth, kind;
    int64_t count;
} Record;

static inline size_t record_data_bytes(const Record *record) {
    const size_t width = record->kind == REALS ? 8 : record->kind == INTEGERS ? 4 : 1;
    return ((size_t)record->count * width + 7) / 8 * 8;
}

/* For the child alone: loads the library, and writes the records. `size` is the file's. */
void cgns_send_records(const char *path, size_t size, int output);
/* Runs that child. `content` has the path; its bytes too, if they are not there as they stand. */
fcfv_status cgns_load_records(Pool *pool, const Text *content, Text *records, fcfv_error *error);

typedef struct Node {
    const char *name, *label;
    DataKind kind;
    int count;
    const void *data;
    struct Node *parent, *child, *next;
} Node;

/* The nodes point into the records, which need not be sound. */
fcfv_status cgns_link_records(Pool *pool, Text *records, const Node **root, fcfv_error *error);

/* All of these accept NULL for a node that is missing. */
const Node *node_named(const Node *parent, const char *name);
/* The first with that label, of this node and its later siblings. */
const Node *node_from(const Node *node, const char *label);
const Node *node_labelled(const Node *parent, const char *label);
#define EACH_NODE(node, parent, label)                                                             \
    for (const Node *node = node_labelled(parent, label); node; node = node_from(node->next, label))
/* Without padding; empty if the node holds no characters. */
Span node_text(const Node *node);
/* The same for a node that refers to another by its name or its path: the name alone. */
Span node_reference(const Node *node);
static inline Span node_name(const Node *node) {
    return (Span){node->name, strlen(node->name)};
}
bool node_is_named(const Node *node, Span name);
/* NULL unless there are at least so many. */
const int *node_integers(const Node *node, int fewest);
const double *node_reals(const Node *node, int fewest);

/* Sets the message "/Base/Zone/Node: ..." and gives FCFV_BAD_INPUT. */
#define NODE_FAIL(node, error, ...)                                                                \
    (error_set(error, __VA_ARGS__), node_prefix(node, error), FCFV_BAD_INPUT)
void node_prefix(const Node *node, fcfv_error *error);

#endif
