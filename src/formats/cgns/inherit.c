/* What a node of a CGNS file takes from elsewhere in its tree: its family and its units. */
#include "formats/cgns/cgns.h"

static const Node *find_family(const Node *node, Span name) {
    while (node->parent && node->parent->parent)
        node = node->parent;
    EACH_NODE (family, node, "Family_t")
        if (node_is_named(family, name))
            return family;
    return NULL;
}

Span cgns_family(const Node *node, Span *type) {
    Span name = node_reference(node_labelled(node, "FamilyName_t"));
    const Node *family = name.length > 0 ? find_family(node, name) : NULL;
    *type = node_text(node_labelled(family, "FamilyBC_t"));
    /* Gmsh makes a family of each entity, whose own family is the user's physical group. */
    const Span above = node_reference(node_labelled(family, "FamilyName_t"));
    name = above.length > 0 ? above : name;
    return span_is(name, "Unspecified") ? (Span){"", 0} : name; /* Pointwise's word for none */
}

Span cgns_unit(const Node *node, int quantity) {
    enum { UNIT_BYTES = 32 };
    for (; node; node = node->parent) {
        const Node *units = node_labelled(node, "DimensionalUnits_t");
        if (units && units->kind == CHARACTERS && units->count >= (quantity + 1) * UNIT_BYTES)
            return node_text(&(Node){.kind = CHARACTERS,
                                     .count = UNIT_BYTES,
                                     .data = (const char *)units->data + quantity * UNIT_BYTES});
    }
    return (Span){"", 0};
}
