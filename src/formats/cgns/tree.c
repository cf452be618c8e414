#include "formats/cgns/tree.h"

#include <limits.h>
#include <string.h>

#include "base/format.h"

/* The record at an offset, or NULL if that is no whole record. */
static Record *record_at(const Text *records, size_t offset) {
    if (records->size - offset < sizeof(Record))
        return NULL;
    Record *record = (Record *)(void *)(records->data + offset);
    record->name[NAME_BYTES - 1] = record->label[NAME_BYTES - 1] = '\0';
    const bool sound = record->kind >= NO_DATA && record->kind <= REALS && record->count >= 0 &&
                       record->count < INT_MAX && record->depth < MAX_NODE_DEPTH &&
                       record_data_bytes(record) <= records->size - offset - sizeof(Record);
    return sound ? record : NULL;
}

static fcfv_status read_verdict(const Record *last, fcfv_error *error) {
    if (!last)
        return FAIL(error, FCFV_BAD_INPUT,
                    "the CGNS library crashed or stalled on this file, so it is probably damaged; "
                    "write or copy it again");
    if (last->depth == -1 - FCFV_OK)
        return FCFV_OK;
    return FAIL(error, last->depth == -1 - FCFV_NO_MEMORY ? FCFV_NO_MEMORY : FCFV_BAD_INPUT, "%.*s",
                (int)last->count, (const char *)(last + 1));
}

fcfv_status cgns_link_records(Pool *pool, Text *records, const Node **root, fcfv_error *error) {
    const Record *record;
    size_t count = 0;
    for (size_t at = 0; (record = record_at(records, at)) && record->depth >= 0; count++)
        at += sizeof *record + record_data_bytes(record);
    TRY(read_verdict(record, error));
    Node *node = NEW(pool, Node, count + 1);
    TRY(pool_check(pool, error));
    *node = (Node){.name = "", .label = ""};
    *root = node;
    Node *last[MAX_NODE_DEPTH + 2] = {node}; /* on the way down to the latest node */
    int deepest = 0;
    for (size_t at = 0; (record = record_at(records, at)) && record->depth >= 0;) {
        const int depth = MIN(record->depth, deepest);
        *++node = (Node){record->name,       record->label, (DataKind)record->kind,
                         (int)record->count, record + 1,    .parent = last[depth]};
        if (depth < deepest)
            last[depth + 1]->next = node;
        else
            last[depth]->child = node;
        last[deepest = depth + 1] = node;
        at += sizeof *record + record_data_bytes(record);
    }
    return FCFV_OK;
}

const Node *node_named(const Node *parent, const char *name) {
    const Node *node = parent ? parent->child : NULL;
    while (node && strcmp(node->name, name) != 0)
        node = node->next;
    return node;
}

const Node *node_from(const Node *node, const char *label) {
    while (node && strcmp(node->label, label) != 0)
        node = node->next;
    return node;
}

const Node *node_labelled(const Node *parent, const char *label) {
    return parent ? node_from(parent->child, label) : NULL;
}

Span node_text(const Node *node) {
    if (!node || node->kind != CHARACTERS)
        return (Span){"", 0};
    Span text = {node->data, strnlen(node->data, (size_t)node->count)};
    while (text.length > 0 && text.text[text.length - 1] == ' ')
        text.length--;
    return text;
}

Span node_reference(const Node *node) {
    const Span path = node_text(node);
    const char *slash = memrchr(path.text, '/', path.length);
    return slash ? (Span){slash + 1, (size_t)(path.text + path.length - slash - 1)} : path;
}

bool node_is_named(const Node *node, Span name) {
    return strlen(node->name) == name.length && memcmp(node->name, name.text, name.length) == 0;
}

const int *node_integers(const Node *node, int fewest) {
    return node && node->kind == INTEGERS && node->count >= fewest ? node->data : NULL;
}

const double *node_reals(const Node *node, int fewest) {
    return node && node->kind == REALS && node->count >= fewest ? node->data : NULL;
}

void node_prefix(const Node *node, fcfv_error *error) {
    char path[MAX_NODE_DEPTH * NAME_BYTES + 1] = "", below[sizeof path];
    for (; node && node->parent; node = node->parent) {
        memcpy(below, path, sizeof path);
        format_text(path, sizeof path, "/%s%s", node->name, below);
    }
    error_prefix(error, "%s", path);
}
