/* Monomials are taken in coordinates that give the shape unit second moments, however stretched it
 * is. Cholesky's factor R of their Gram matrix then gives the basis, as the monomials times R^-1.
 */
#include "mesh/basis.h"

#include <string.h>

/* The share of a square that Gram-Schmidt must leave for a direction not to be lost in round-off.
 */
static const double LEAST_SHARE = 1e-15;
/* Keeps round-off from choosing among the equal components of a diagonal normal. */
static const double TIE_BREAK = 1.01;

/* Each monomial is an earlier one times a variable. */
typedef struct {
    uint8_t parent[MOST_MODES], variable[MOST_MODES];
} Monomials;

/* Within a degree, x times all of the degree below, then y times those without x, and so on. */
ALWAYS_INLINE void list_monomials(const Basis *basis, Monomials *list) {
    int start[3] = {0}, count = 1;
    for (int degree = 1; degree <= basis->degree; degree++) {
        const int end = count;
        for (int v = 0; v < basis->variables; v++) {
            const int first = start[v];
            start[v] = count;
            for (int parent = first; parent < end; parent++) {
                list->parent[count] = (uint8_t)parent;
                list->variable[count++] = (uint8_t)v;
            }
        }
    }
}

VECTORISED static void evaluate_monomials(const Basis *basis, const RulePoint *point, int points,
                                          const Vector shift, double (*value)[BASIS_POINTS]) {
    Monomials list;
    list_monomials(basis, &list);
    for (int q = 0; q < points; q++) {
        const Vector x = {point[q].x[0] + shift[0], point[q].x[1] + shift[1],
                          point[q].x[2] + shift[2]};
        value[0][q] = 1;
        for (int v = 0; v < basis->variables; v++)
            value[1 + v][q] = dot(basis->axis[v], x);
    }
    for (int i = 1 + basis->variables; i < basis->modes; i++) {
        const double *parent = value[list.parent[i]], *variable = value[1 + list.variable[i]];
#pragma omp simd
        for (int q = 0; q < points; q++)
            value[i][q] = parent[q] * variable[q];
    }
}

void basis_evaluate(const Basis *basis, const RulePoint *point, int points, const Vector shift,
                    double *table) {
    const int stride = padded(basis->modes);
    double monomial[MOST_MODES][BASIS_POINTS];
    evaluate_monomials(basis, point, points, shift, monomial);
    memset(table, 0, (size_t)(points * stride) * sizeof(double));
    product_add(points, basis->modes, basis->modes, 1, transposed((double *)monomial, BASIS_POINTS),
                basis->coefficient, stride, table, stride);
}

void basis_sum(const Basis *basis, const RulePoint *point, int points, const Vector shift,
               const double *in_monomials, int columns, double *table) {
    double monomial[MOST_MODES][BASIS_POINTS];
    evaluate_monomials(basis, point, points, shift, monomial);
    product_add(points, columns, basis->modes, 1, transposed((double *)monomial, BASIS_POINTS),
                in_monomials, columns, table, columns);
}

static double mean_product(const RulePoint *point, int points, const Vector a, const Vector b) {
    double sum = 0, size = 0;
    for (int q = 0; q < points; q++) {
        sum += point[q].weight * dot(a, point[q].x) * dot(b, point[q].x);
        size += point[q].weight;
    }
    return sum / size;
}

/* Gram-Schmidt on the variables. */
static void scale_axes(Basis *basis, const RulePoint *point, int points) {
    for (int v = 0; v < basis->variables; v++) {
        double *axis = basis->axis[v];
        const double whole = mean_product(point, points, axis, axis);
        for (int w = 0; w < v; w++)
            add_scaled(axis, -mean_product(point, points, axis, basis->axis[w]), basis->axis[w]);
        const double left = fmax(mean_product(point, points, axis, axis), LEAST_SHARE * whole);
        set_scaled(axis, 1 / sqrt(left), axis);
    }
}

/* Adds the means of the products of monomials. */
static void find_gram(const Basis *basis, const RulePoint *point, int points,
                      double (*gram)[MOST_MODES]) {
    const int n = basis->modes;
    double monomial[MOST_MODES][BASIS_POINTS] = {{0}}, weighted[BASIS_POINTS][MOST_MODES], size = 0;
    for (int q = 0; q < points; q++)
        size += point[q].weight;
    for (int first = 0; first < points; first += BASIS_POINTS) {
        const int count = MIN(BASIS_POINTS, points - first);
        evaluate_monomials(basis, point + first, count, (Vector){0}, monomial);
        for (int q = 0; q < count; q++)
            for (int i = 0; i < padded(n); i++)
                weighted[q][i] = i < n ? point[first + q].weight * monomial[i][q] : 0;
        product_add(n, n, count, 1 / size, as_stored((double *)monomial, BASIS_POINTS),
                    (double *)weighted, MOST_MODES, (double *)gram, MOST_MODES);
    }
}

/* Leaves R in the upper triangle of `gram`, and its inverse in the coefficients. */
VECTORISED static void orthonormalise(const Basis *basis, double (*gram)[MOST_MODES]) {
    const int n = basis->modes, stride = padded(n);
    gram[0][0] = 1;
    for (int k = 0; k < n; k++) {
        const double scale = 1 / sqrt(fmax(gram[k][k], LEAST_SHARE));
        for (int j = k; j < n; j++)
            gram[k][j] *= scale;
        for (int i = k + 1; i < n; i++)
            for (int j = i; j < n; j++)
                gram[i][j] -= gram[k][i] * gram[k][j];
    }
    for (int i = n - 1; i >= 0; i--) {
        double row[MOST_MODES] = {0};
        row[i] = 1;
        for (int k = i + 1; k < n; k++)
            for (int j = 0; j < stride; j++)
                row[j] -= gram[i][k] * basis->coefficient[k * stride + j];
        for (int j = 0; j < stride; j++)
            basis->coefficient[i * stride + j] = row[j] / gram[i][i];
    }
}

static Basis complete(Basis basis, const RulePoint *point, int points) {
    double gram[MOST_MODES][MOST_MODES];
    basis.modes = count_modes(basis.variables, basis.degree);
    memset(gram, 0, (size_t)basis.modes * sizeof *gram);
    scale_axes(&basis, point, points);
    find_gram(&basis, point, points, gram);
    orthonormalise(&basis, gram);
    return basis;
}

Basis basis_of_cell(const Mesh *mesh, int degree, const RulePoint *point, int points,
                    double *coefficient) {
    const Basis basis = {mesh->dimension, degree, .axis = {{1, 0, 0}, {0, 1, 0}, {0, 0, 1}},
                         .coefficient = coefficient};
    return complete(basis, point, points);
}

/* The variables start as the axes of the mesh, but for the one nearest to the normal. */
Basis basis_of_face(const Mesh *mesh, int face, int degree, const RulePoint *point, int points,
                    double *coefficient) {
    const double *n = mesh->face_normal[face];
    Basis basis = {mesh->dimension - 1, degree, .coefficient = coefficient};
    int across = 0;
    for (int a = 1; a < mesh->dimension; a++)
        across = fabs(n[a]) > TIE_BREAK * fabs(n[across]) ? a : across;
    for (int v = 0; v < basis.variables; v++) {
        const int a = v + (v >= across);
        set_scaled(basis.axis[v], -n[a], n);
        basis.axis[v][a] += 1;
    }
    return complete(basis, point, points);
}

/* slope[i] gets the derivative of monomial i along one variable, as power[i] times a monomial. */
static void differentiate_monomials(const Basis *basis, int variable, int *power, int *slope) {
    Monomials list = {0};
    int code[MOST_MODES] = {0}; /* the three powers, in base 8 */
    list_monomials(basis, &list);
    power[0] = slope[0] = 0;
    for (int i = 1; i < basis->modes; i++) {
        code[i] = code[list.parent[i]] + (1 << 3 * list.variable[i]);
        power[i] = code[i] >> 3 * variable & 7;
        for (slope[i] = 0; power[i] > 0 && code[slope[i]] != code[i] - (1 << 3 * variable);)
            slope[i]++;
    }
}

VECTORISED void basis_differentiate(const Basis *basis, double factor, double *derivative) {
    const int lower = count_modes(basis->variables, basis->degree - 1);
    const int stride = padded(basis->modes), block = lower * stride;
    const double *C = basis->coefficient;
    memset(derivative, 0, (size_t)(basis->variables * block) * sizeof(double));
    for (int v = 0; v < basis->variables; v++) {
        int power[MOST_MODES], slope[MOST_MODES];
        differentiate_monomials(basis, v, power, slope);
        for (int a = 0; a <= v; a++) /* Gram-Schmidt left the axes triangular */
            for (int i = 1; i < basis->modes; i++)
                for (int j = 0; power[i] > 0 && j < stride; j++)
                    derivative[a * block + slope[i] * stride + j] +=
                        factor * basis->axis[v][a] * power[i] * C[i * stride + j];
    }
    /* So far the results are in monomials. Back-substitution takes them to the basis. */
    for (double *D = derivative; D < derivative + basis->variables * block; D += block) {
        for (int i = lower - 1; i >= 0; i--) {
            for (int k = i + 1; k < lower; k++)
                for (int j = 0; j < stride; j++)
                    D[i * stride + j] -= C[i * stride + k] * D[k * stride + j];
            for (int j = 0; j < stride; j++)
                D[i * stride + j] /= C[i * stride + i];
        }
    }
}
