/* Which preconditioner is in use: the first choice, and the stronger ones that follow a stall. */
#ifndef KRYLOV_METHOD_H
#define KRYLOV_METHOD_H

#include "krylov/direct.h"
#include "krylov/gmres.h"
#include "krylov/linear.h"

typedef struct {
    const Matrix *matrix;
    LinearOptions options;
    double room; /* bytes for the preconditioner and GMRES */

    fcfv_linear kind;
    Direct direct;
    Gmres gmres;
    Cost cost; /* with GMRES: `apply` is a whole iteration */
} Method;

/* Needs `matrix` and `options`, and the rest zero. */
fcfv_status method_choose(Method *method, const LinearGeometry *geometry, fcfv_error *error);
/* Moves to a stronger method, not yet factored; FCFV_NOT_CONVERGED if there is none that fits. */
fcfv_status method_strengthen(Method *method, fcfv_error *error);
void method_free(Method *method);

fcfv_status method_factor(Method *method, fcfv_error *error);
Preconditioner method_preconditioner(Method *method);
/* The iterations that new factors may take before a stronger method is the better bet. */
double method_patience(const Method *method);

#endif
