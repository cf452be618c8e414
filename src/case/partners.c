#include "case/partners.h"

#include <string.h>

#include "case/values.h"

static Boundary *find_section(const Case *spec, const char *name) {
    for (Boundary *own = spec->boundaries; own < spec->boundaries + spec->boundary_count; own++)
        if (!own->section->is_default && strcmp(own->section->name, name) == 0)
            return own;
    return NULL;
}

static fcfv_status check_partner(const Boundary *own, const Boundary *other, fcfv_error *error) {
    if (own->section->is_default)
        return REFUSE(own->with, error, "only a boundary with a name can have another side");
    if (other == own)
        return REFUSE(own->with, error, "a side cannot be its own partner; name the opposite one");
    if (!other)
        return FCFV_OK;
    if (other->type != TYPE_PERIODIC)
        return REFUSE(own->with, error, "that side has another type at %s; remove its section",
                      other->section->origin);
    if (other->with && strcmp(other->with->value, own->section->name) != 0)
        return REFUSE(own->with, error, "that side is paired with '%.100s' at %s",
                      other->with->value, other->with->origin);
    if (own->scalar.component[0] && other->scalar.component[0])
        return REFUSE(other->scalar.component[0]->entry, error,
                      "its other side has a pressure drop or a flow rate too, at %s; give only one",
                      own->scalar.component[0]->entry->origin);
    return FCFV_OK;
}

/* Appends a boundary that has `with`, and its partner. `taken` marks the sections that are listed.
 */
static fcfv_status add_pair(Case *spec, const Boundary *own, bool *taken, Boundary *pair,
                            fcfv_error *error) {
    const Boundary *other = find_section(spec, own->with->value);
    TRY(check_partner(own, other, error));
    if (other && taken[other - spec->boundaries])
        return REFUSE(own->with, error, "that side already has a partner");
    Section *section = NEW(&spec->pool, Section, 1);
    TRY(pool_check(&spec->pool, error));
    *section = (Section){
        .kind = own->section->kind, .name = own->with->value, .origin = own->with->origin};
    const bool swapped = other && other->scalar.component[0];
    pair[swapped] = *own;
    pair[!swapped] = other ? *other : (Boundary){section, .type = TYPE_PERIODIC};
    pair[1].is_partner = true;
    taken[own - spec->boundaries] = true;
    if (other)
        taken[other - spec->boundaries] = true;
    return FCFV_OK;
}

fcfv_status add_partners(Case *spec, fcfv_error *error) {
    Boundary *list = NEW(&spec->pool, Boundary, 2 * spec->boundary_count);
    bool *taken = NEW(&spec->pool, bool, spec->boundary_count);
    TRY(pool_check(&spec->pool, error));
    int count = 0;
    for (int b = 0; b < spec->boundary_count; b++) {
        if (!spec->boundaries[b].with || taken[b])
            continue;
        TRY(add_pair(spec, &spec->boundaries[b], taken, list + count, error));
        count += 2;
    }
    for (int b = 0; b < spec->boundary_count; b++)
        if (!taken[b])
            list[count++] = spec->boundaries[b];
    spec->boundaries = list;
    spec->boundary_count = count;
    return FCFV_OK;
}

const Boundary *paired_by_file(const Case *spec, const fcfv_mesh *mesh, int boundary) {
    for (int p = 0; p < fcfv_mesh_periodic_pair_count(mesh); p++) {
        const fcfv_periodic_pair pair = fcfv_mesh_periodic_pair(mesh, p);
        for (int side = 0; side < 2; side++) {
            if (pair.boundary[side] != boundary)
                continue;
            for (int b = 0; b < spec->boundary_count; b++)
                if (spec->boundaries[b].type == TYPE_PERIODIC &&
                    fcfv_mesh_find_boundary(mesh, spec->boundaries[b].section->name) ==
                        pair.boundary[!side])
                    return &spec->boundaries[b];
        }
    }
    return NULL;
}
