/* Which preconditioner is in use: the first choice, and the stronger ones that follow a stall. */
#ifndef LINEAR_METHOD_H
#define LINEAR_METHOD_H

#include "linear/forecast.h"
#include "linear/gmres.h"
#include "linear/schwarz/schwarz.h"

typedef struct {
    Pool pool;
    const Matrix *matrix;
    LinearHints hints;
    LinearOptions options;
    double room;        /* bytes for the preconditioner and GMRES */
    double least_bytes; /* of the methods that did not fit */
    Forecast forecast;  /* with FCFV_AUTO */

    fcfv_linear kind;
    bool ready;     /* false if it was dropped to make room for one that then failed */
    bool strongest; /* nothing stronger fits */
    int strength;   /* of Schwarz */
    Direct direct;
    Schwarz schwarz;
    Gmres gmres;
    Cost cost; /* with GMRES: `apply` is a whole iteration */
} Method;

/* Needs `matrix` and `options`, and the rest zero. Free it even on failure. */
fcfv_status method_choose(Method *method, const LinearHints *hints, fcfv_error *error);
/* Moves to a stronger method, not yet factored. If none fits, it gives FCFV_NOT_CONVERGED with no
 * message. */
fcfv_status method_strengthen(Method *method, fcfv_error *error);
/* Makes the method ready again after a failure to strengthen it. */
fcfv_status method_restore(Method *method, fcfv_error *error);
void method_free(Method *method);

fcfv_status method_factor(Method *method, fcfv_error *error);
Preconditioner method_preconditioner(Method *method);
/* The iterations that new factors may take before a stronger method is the better bet. */
double method_patience(const Method *method);

#endif
