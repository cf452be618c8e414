/* Polynomials in x on a cell or a face, in order of degree and orthonormal in the mean. So the
 * first is 1, a projection is a mean, and a lower degree is a leading part.
 *
 * A basis depends on the shape alone, and not on how the mesh is numbered. Restart files hold
 * coefficients in it, so it must not change. */
#ifndef MESH_BASIS_H
#define MESH_BASIS_H

#include "base/product.h"
#include "mesh/quadrature.h"

enum {
    MOST_MODES = 36,  /* padded: degree 4 in three variables, or 5 in two */
    BASIS_POINTS = 64 /* that are evaluated at once */
};

typedef struct {
    int variables, degree, modes;
    Vector axis[3];      /* variable i is axis[i] . x, with x measured from the centroid */
    double *coefficient; /* [monomial][padded(modes)], upper triangular */
} Basis;

/* The number of polynomials up to that degree, which may be -1. */
static inline int count_modes(int variables, int degree) {
    int count = 1;
    for (int i = 1; i <= variables; i++)
        count = count * (degree + i) / i;
    return count;
}

static inline size_t basis_coefficients(int modes) {
    return (size_t)modes * (size_t)padded(modes);
}

/* Both need a rule that is exact to twice the degree, and room for the coefficients. A face's
 * polynomials are in two coordinates of its mean plane, or one in 2D. */
Basis basis_of_cell(const Mesh *mesh, int degree, const RulePoint *point, int points,
                    double *coefficient);
Basis basis_of_face(const Mesh *mesh, int face, int degree, const RulePoint *point, int points,
                    double *coefficient);

/* Fills table[point][padded(modes)] for up to BASIS_POINTS points, each moved by `shift`. */
void basis_evaluate(const Basis *basis, const RulePoint *point, int points, const Vector shift,
                    double *table);

/* Adds to table[point][columns] the polynomials whose coefficients are the columns of
 * in_monomials[monomial][columns], which is the basis's matrix times their modes. For many points
 * that is quicker than evaluating the basis. The columns are padded. */
void basis_sum(const Basis *basis, const RulePoint *point, int points, const Vector shift,
               const double *in_monomials, int columns, double *table);

/* Fills derivative[axis][lower mode][padded(modes)], which takes the coefficients of a polynomial
 * to those of `factor` times its derivative along each of the first `variables` axes. */
void basis_differentiate(const Basis *basis, double factor, double *derivative);

#endif
