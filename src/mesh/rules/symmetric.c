#include "mesh/rules/symmetric.h"

#include "mesh/rules/orbits.h"
#include "mesh/sides.h"

static void swap(double *a, double *b) {
    const double kept = *a;
    *a = *b;
    *b = kept;
}

/* Steps to the next distinct arrangement in lexical order, or returns false after the last. */
static bool next_permutation(double *value, int count) {
    int rise = count - 2, larger = count - 1;
    while (rise >= 0 && value[rise] >= value[rise + 1])
        rise--;
    if (rise < 0)
        return false;
    while (value[larger] <= value[rise])
        larger--;
    swap(&value[rise], &value[larger]);
    for (int i = rise + 1, j = count - 1; i < j; i++, j--)
        swap(&value[i], &value[j]);
    return true;
}

/* Writes the distinct mirror images of a point in the unit square or cube, and counts them. */
static int reflect(const ReferencePoint *centred, int dimension, ReferencePoint *image) {
    int images = 1;
    image[0] = *centred;
    for (int a = 0; a < dimension; a++)
        image[0].at[a] = (1 + centred->at[a]) / 2;
    for (int a = 0; a < dimension; a++) {
        if (centred->at[a] == 0)
            continue;
        for (int k = 0; k < images; k++) {
            image[images + k] = image[k];
            image[images + k].at[a] = (1 - centred->at[a]) / 2;
        }
        images *= 2;
    }
    return images;
}

int symmetric_rule(fcfv_cell_type shape, int degree, ReferencePoint *point) {
    const Orbits *rule = orbits_of(shape);
    while (rule->degree < degree)
        rule++;
    const int dimension = cell_shape(shape)->dimension;
    const bool simplex = shape == FCFV_TRIANGLE || shape == FCFV_TETRAHEDRON;
    for (int q = 0, k = 0; point && q < rule->points; k++) {
        ReferencePoint next = rule->orbit[k];
        do {
            if (simplex)
                point[q++] = next;
            else
                q += reflect(&next, dimension, point + q);
        } while (next_permutation(next.at, dimension + simplex));
    }
    return rule->points;
}
