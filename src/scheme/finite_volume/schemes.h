/* The face-centred finite volume schemes, which have one value of each unknown on a face. */
#ifndef SCHEME_FINITE_VOLUME_SCHEMES_H
#define SCHEME_FINITE_VOLUME_SCHEMES_H

#include "scheme/scheme.h"

extern const Scheme HYBRID_SCHEME, ORIGINAL_SCHEME, SECOND_ORDER_SCHEME;

#endif
