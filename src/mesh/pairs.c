/* Periodic pairs of boundaries, as files declare them: from the draft to the mesh. */
#include "base/grow.h"
#include "mesh/build.h"

/* Files give the two directions of a pair, or its several pieces, to six digits at the least. */
static const double SAME_TRANSFORM = 1e-5;

/* Rodrigues's formula: R = cos a I + sin a [n]x + (1 - cos a) n n'. */
void pair_rotate(fcfv_periodic_pair *pair, const Vector axis, double angle, const Vector centre) {
    Vector columns[4];
    for (int j = 0; j < 4; j++) {
        Vector x, turned;
        for (int i = 0; i < 3; i++)
            x[i] = j < 3 ? pair->rotation[i][j] : pair->translation[i] - centre[i];
        cross(axis, x, turned);
        set_scaled(columns[j], cos(angle), x);
        add_scaled(columns[j], sin(angle), turned);
        add_scaled(columns[j], (1 - cos(angle)) * dot(axis, x), axis);
    }
    for (int i = 0; i < 3; i++) {
        for (int j = 0; j < 3; j++)
            pair->rotation[i][j] = columns[j][i];
        pair->translation[i] = columns[3][i] + centre[i];
    }
}

static fcfv_periodic_pair reversed(const fcfv_periodic_pair *pair) {
    fcfv_periodic_pair back = {.boundary = {pair->boundary[1], pair->boundary[0]},
                               .has_transform = pair->has_transform};
    for (int i = 0; i < 3; i++) {
        for (int j = 0; j < 3; j++)
            back.rotation[i][j] = pair->rotation[j][i];
        back.translation[i] = -dot(back.rotation[i], pair->translation);
    }
    return back;
}

static bool same_pair(const fcfv_periodic_pair *a, const fcfv_periodic_pair *b) {
    if (a->boundary[0] != b->boundary[0] || a->boundary[1] != b->boundary[1])
        return false;
    if (!a->has_transform || !b->has_transform)
        return true;
    double turn = 0, difference = 0;
    for (int i = 0; i < 3; i++) {
        turn += fabs(a->rotation[i][i] - 1);
        difference += distance(a->rotation[i], b->rotation[i]);
    }
    /* The translation of a turn about the origin is only rounding. */
    return difference <= SAME_TRANSFORM &&
           (turn > SAME_TRANSFORM * SAME_TRANSFORM ||
            distance(a->translation, b->translation) <= SAME_TRANSFORM * norm(a->translation));
}

static bool is_finite(const fcfv_periodic_pair *pair) {
    return isfinite(norm(pair->rotation[0]) + norm(pair->rotation[1]) + norm(pair->rotation[2]) +
                    norm(pair->translation));
}

fcfv_status draft_pair_groups(Draft *draft, fcfv_periodic_pair pair, fcfv_error *error) {
    if (!pair.has_transform || !is_finite(&pair))
        pair = pair_of(pair.boundary[0], pair.boundary[1]);
    const fcfv_periodic_pair back = reversed(&pair);
    for (fcfv_periodic_pair *old = draft->pair; old && old < draft->pair + draft->pairs; old++)
        if (same_pair(old, &pair) || same_pair(old, &back)) {
            if (!old->has_transform && pair.has_transform)
                *old = pair;
            return FCFV_OK;
        }
    if (draft->pairs == MAX_PAIRS)
        return draft_note(draft, error, "only the first %d periodic pairs are kept", MAX_PAIRS);
    GROW(&draft->pool, draft->pair, draft->pair_capacity, draft->pairs + 1);
    TRY(pool_check(&draft->pool, error));
    draft->pair[draft->pairs++] = pair;
    return FCFV_OK;
}

fcfv_status make_pairs(Builder *builder, double scale, fcfv_error *error) {
    const Draft *draft = builder->draft;
    Mesh *mesh = builder->mesh;
    mesh->pair = NEW(&mesh->pool, fcfv_periodic_pair, draft->pairs);
    TRY(pool_check(&mesh->pool, error));
    mesh->pairs = draft->pairs;
    for (int p = 0; p < draft->pairs; p++) {
        mesh->pair[p] = draft->pair[p];
        set_scaled(mesh->pair[p].translation, scale, draft->pair[p].translation);
    }
    return FCFV_OK;
}
