/* A family of equations F(x; parameter) = 0: all that Newton's method and continuation know of a
 * problem. The parameter is positive, and the equations are more nearly linear the smaller it is.
 */
#ifndef NONLINEAR_OPERATOR_H
#define NONLINEAR_OPERATOR_H

#include "base/status.h"

typedef enum {
    FORM_NEWTON, /* F and its Jacobian */
    FORM_PICARD, /* F, and a matrix in which the coefficients of F are held constant */
    FORM_START   /* a linear stand-in for F, whose solution is a better first guess than zero */
} Form;

/* Where the operator is evaluated. */
typedef struct {
    const double *x;
    double parameter;
    Form form;
} State;

typedef struct {
    int size; /* of x and of F */
    bool linear;
    bool has_start, has_picard; /* whether it has those forms */
    /* Its Jacobian is steered by the earlier ones, as in a primal-dual method, so that the residual
     * may rise on the way. It may also be so stiff that round-off swamps the residual. */
    bool steered;
    /* Optional, where a larger parameter has several solutions: the path from zero starts no higher
     * than this, so that it ends on the branch that begins there. */
    double first_parameter;
    const char *parameter_name; /* for messages */

    void *context;
    fcfv_status (*residual)(void *context, State state, double *residual, fcfv_error *error);
    double (*norm)(const void *context, const double *residual);
    /* Solves J step = residual, with J the Jacobian at the state, until the norm of what is left
     * has fallen by the factor `tolerance`. It gives its best step even if it falls short. */
    fcfv_status (*solve)(void *context, State state, const double *residual, double tolerance,
                         double *step, int *iterations, fcfv_error *error);
} Operator;

#endif
