/* The scalars as the user describes them, apart from any mesh. */
#ifndef PROBLEM_SCALAR_LIST_H
#define PROBLEM_SCALAR_LIST_H

#include "base/pool.h"
#include "scheme/scalar_data.h"

typedef struct {
    int scalar;
    fcfv_scalar_input what;
    const char *boundary;          /* NULL for the default one, or for none */
    double constant;               /* unless there is a */
    fcfv_scalar_function function; /* with its */
    void *context;
    bool in_time;
    int condition; /* the problem's, once that is known */
} ScalarInput;

/* Starts as {0}; free its pool. */
typedef struct {
    Pool pool;
    ScalarData *scalar; /* with a name, a diffusivity and a buoyancy */
    ScalarInput *input; /* later ones replace earlier ones */
    size_t scalars, inputs, scalar_capacity, input_capacity;
} ScalarList;

static inline bool is_on_boundary(fcfv_scalar_input what) {
    return what <= FCFV_SCALAR_AMBIENT;
}

fcfv_status scalar_list_add(ScalarList *list, const char *name, double diffusivity,
                            fcfv_error *error);
fcfv_status scalar_list_give(ScalarList *list, ScalarInput input, fcfv_error *error);
/* Refuses a name that none of them has. */
fcfv_status find_scalar(const ScalarData *scalar, int scalars, const char *name, int *index,
                        fcfv_error *error);

#endif
