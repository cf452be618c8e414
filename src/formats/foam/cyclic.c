/* The pairs of cyclic patches. OpenFOAM's versions differ in the signs of their transforms, and
 * often leave the angle out, so the faces decide both. */
#include <string.h>

#include "formats/foam/foam.h"

/* Leaves the vector as it is unless three numbers follow the parenthesis. */
static void read_vector(Stream stream, Span value, Vector vector) {
    stream.scanner.at = value.text + value.length;
    stream.error = NULL;
    Vector read;
    for (int i = 0; i < 3; i++)
        read[i] = stream_real(&stream, AS_TEXT, "");
    if (stream.status == FCFV_OK)
        memcpy(vector, read, sizeof read);
}

void foam_read_cyclic_entry(const FoamFile *file, Span key, Span value, Cyclic *cyclic) {
    if (span_is(key, "neighbourPatch") || span_is(key, "shadowPatch"))
        cyclic->neighbour = value;
    else if (span_is(key, "separationVector") || span_is(key, "separation"))
        read_vector(file->stream, value, cyclic->separation);
    else if (span_is(key, "rotationAxis"))
        read_vector(file->stream, value, cyclic->axis);
    else if (span_is(key, "rotationCentre"))
        read_vector(file->stream, value, cyclic->centre);
}

/* The mean of the corners of a patch's faces, which the transform carries to that of the other. */
static void find_middle(const PolyMesh *mesh, const Patch *patch, Vector middle) {
    const int first = mesh->start.item[patch->start];
    const int end = mesh->start.item[patch->start + patch->faces];
    memset(middle, 0, sizeof(Vector));
    for (int k = first; k < end; k++)
        add_scaled(middle, 1.0 / (end - first), mesh->point[mesh->corner.item[k]]);
}

static void set_rotation(const Cyclic *cyclic, Vector middle[2], fcfv_periodic_pair *pair) {
    Vector axis, radius[2], across;
    set_scaled(axis, 1 / norm(cyclic->axis), cyclic->axis);
    for (int side = 0; side < 2; side++) {
        subtract(middle[side], cyclic->centre, radius[side]);
        add_scaled(radius[side], -dot(axis, radius[side]), axis);
    }
    cross(radius[0], radius[1], across);
    pair_rotate(pair, axis, atan2(dot(axis, across), dot(radius[0], radius[1])), cyclic->centre);
    pair->has_transform = true;
}

static void set_transform(const PolyMesh *mesh, const Patch *from, const Patch *to,
                          fcfv_periodic_pair *pair) {
    Vector middle[2], step;
    find_middle(mesh, from, middle[0]);
    find_middle(mesh, to, middle[1]);
    subtract(middle[1], middle[0], step);
    const Cyclic *cyclic = &from->cyclic;
    if (norm(cyclic->separation) > 0) {
        set_scaled(pair->translation, copysign(1, dot(step, cyclic->separation)),
                   cyclic->separation);
        pair->has_transform = true;
    } else if (norm(cyclic->axis) > 0 &&
               span_is((Span){from->type, strlen(from->type)}, "cyclic")) {
        set_rotation(cyclic, middle, pair); /* other types do not have the same faces on both */
    }
}

static const Patch *find_neighbour(const PolyMesh *mesh, const Patch *patch) {
    const Span name = patch->cyclic.neighbour;
    for (const Patch *other = mesh->patch; other < mesh->patch + mesh->patches; other++)
        if (other != patch && other->group >= 0 && other->name.length == name.length &&
            memcmp(other->name.text, name.text, name.length) == 0)
            return other;
    return NULL;
}

fcfv_status foam_add_pairs(const PolyMesh *mesh, Draft *draft, fcfv_error *error) {
    for (const Patch *patch = mesh->patch; patch < mesh->patch + mesh->patches; patch++) {
        if (patch->group < 0 || !patch->cyclic.neighbour.text ||
            !span_is((Span){patch->type, strnlen(patch->type, strlen("cyclic"))}, "cyclic"))
            continue;
        const Patch *other = find_neighbour(mesh, patch);
        if (!other)
            continue;
        fcfv_periodic_pair pair = pair_of(patch->group, other->group);
        set_transform(mesh, patch, other, &pair);
        TRY(draft_pair_groups(draft, pair, error));
    }
    return FCFV_OK;
}
