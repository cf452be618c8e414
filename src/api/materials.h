/* The materials that a solver keeps for its set-ups. */
#ifndef API_MATERIALS_H
#define API_MATERIALS_H

#include "scheme/scheme.h"

/* Starts as {0}. */
typedef struct {
    Materials asked;
    char origin[256]; /* of the law */
    Pool zones;       /* holds the arrays of `asked`, and the zones' origins */
    size_t capacity;
} MaterialSettings;

static inline bool has_materials(const MaterialSettings *settings) {
    return settings->asked.function || settings->asked.zones > 0;
}

/* Copies them into the data, before those are sampled. It refuses a scheme that lacks them. */
fcfv_status give_materials(const MaterialSettings *settings, const Mesh *mesh, fcfv_scheme scheme,
                           FlowData *data, fcfv_error *error);
/* Completes them, once the scales are known. */
fcfv_status complete_materials(const MaterialSettings *settings, const Scales *scales,
                               FlowData *data, fcfv_error *error);

#endif
