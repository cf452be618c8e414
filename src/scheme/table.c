/* The table of schemes. */
#include "scheme/finite_volume/schemes.h"
#include "scheme/high_order/high_order.h"

static const char *const NAMES[] = {
    [FCFV_HYBRID] = "hybrid",
    [FCFV_ORIGINAL] = "original",
    [FCFV_SECOND_ORDER] = "second-order",
    [FCFV_HIGH_ORDER] = "high-order",
    NULL,
};

static const Scheme *const SCHEMES[COUNT(NAMES) - 1] = {
    [FCFV_HYBRID] = &HYBRID_SCHEME,
    [FCFV_ORIGINAL] = &ORIGINAL_SCHEME,
    [FCFV_SECOND_ORDER] = &SECOND_ORDER_SCHEME,
    [FCFV_HIGH_ORDER] = &HIGH_ORDER_SCHEME,
};

const char *const *scheme_names(void) {
    return NAMES;
}

const Scheme *scheme_of(fcfv_scheme scheme) {
    return (unsigned)scheme < (unsigned)COUNT(SCHEMES) ? SCHEMES[scheme] : NULL;
}
