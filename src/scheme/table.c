/* The table of schemes. */
#include <string.h>

#include "scheme/finite_volume/schemes.h"
#include "scheme/high_order/high_order.h"

static const char *const NAMES[] = {
    [FCFV_HYBRID] = "hybrid",
    [FCFV_ORIGINAL] = "original",
    [FCFV_SECOND_ORDER] = "second-order",
    [FCFV_HIGH_ORDER] = "high-order",
    [FCFV_AUTO_SCHEME] = "auto",
    NULL,
};

static const Scheme *const SCHEMES[COUNT(NAMES) - 1] = {
    [FCFV_HYBRID] = &HYBRID_SCHEME,
    [FCFV_ORIGINAL] = &ORIGINAL_SCHEME,
    [FCFV_SECOND_ORDER] = &SECOND_ORDER_SCHEME,
    [FCFV_HIGH_ORDER] = &HIGH_ORDER_SCHEME,
    [FCFV_AUTO_SCHEME] = &HIGH_ORDER_SCHEME,
};

const char *const *scheme_names(void) {
    return NAMES;
}

const Scheme *scheme_of(fcfv_scheme scheme) {
    return (unsigned)scheme < (unsigned)COUNT(SCHEMES) ? SCHEMES[scheme] : NULL;
}

bool scheme_adapts(fcfv_scheme scheme) {
    return scheme == FCFV_AUTO_SCHEME;
}

fcfv_scheme scheme_fallback(void) {
    return FCFV_SECOND_ORDER;
}

fcfv_scheme scheme_for_scalars(void) {
    return FCFV_HIGH_ORDER;
}

fcfv_scheme scheme_number(const Scheme *scheme) {
    int number = 0;
    while (number + 1 < COUNT(SCHEMES) && SCHEMES[number] != scheme)
        number++;
    return (fcfv_scheme)number;
}

bool scheme_uses(fcfv_scheme scheme, const char *setting) {
    const Scheme *descriptor = scheme_of(scheme);
    if (scheme_adapts(scheme) &&
        (strcmp(setting, "accuracy") == 0 || strcmp(setting, "degree") == 0))
        return strcmp(setting, "accuracy") == 0;
    for (int i = 0; descriptor && i < COUNT(descriptor->settings); i++)
        if (descriptor->settings[i] && strcmp(descriptor->settings[i], setting) == 0)
            return true;
    return false;
}
