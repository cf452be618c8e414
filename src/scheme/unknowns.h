/* The table by which a scheme describes its unknowns. Everything outside this folder learns from it
 * what an unknown means, and where it is. */
#ifndef SCHEME_UNKNOWNS_H
#define SCHEME_UNKNOWNS_H

#include "mesh/basis.h"
#include "scheme/given.h"

/* Each has one equation of its own: of momentum, of mass, and of each scalar's balance. Scalars are
 * the components of one field. */
typedef enum { QUANTITY_VELOCITY, QUANTITY_PRESSURE, QUANTITY_SCALAR, QUANTITIES } Quantity;
enum { FLOW_QUANTITIES = QUANTITY_SCALAR };

typedef enum { ON_FACES, ON_CELLS, SITES } Site;

/* One field of unknowns. On each face or cell it has `modes` numbers for its first component, then
 * as many for the next. The first mode is the mean. */
typedef struct {
    Site site;
    int components, modes;
    int slot; /* of its first number, in a node of a cell's equations */
    /* Further modes in each cell, which the scheme condenses, so that they are in no node. They
     * follow those that the field has there, if it is on cells. */
    int condensed;
} Unknown;

/* A face has the fields that are on faces, in this order, and a cell likewise. The velocity is left
 * out where it is given. */
typedef struct {
    Unknown field[QUANTITIES];
    int slots; /* of a node of a cell's equations */
} Unknowns;

static inline const char *quantity_name(Quantity quantity) {
    return quantity == QUANTITY_VELOCITY ? "velocity" : "pressure";
}

static inline double quantity_unit(const Scales *scales, Quantity quantity) {
    return quantity == QUANTITY_VELOCITY ? scales->velocity : scales->pressure;
}

static inline int unknown_size(const Unknown *field) {
    return field->components * field->modes;
}

/* All the modes that each component has on a face or in a cell. */
static inline int modes_on(const Unknown *field, Site site) {
    return (field->site == site ? field->modes : 0) + (site == ON_CELLS ? field->condensed : 0);
}

static inline bool is_given(Quantity quantity, FaceKind kind) {
    return quantity == QUANTITY_VELOCITY && !has_free_velocity(kind);
}

static inline Unknown scalar_field(const Mesh *mesh, int degree, int scalars) {
    return (Unknown){ON_FACES, scalars, count_modes(mesh->dimension - 1, degree),
                     .condensed = count_modes(mesh->dimension, degree + 1)};
}

static inline int site_count(const Mesh *mesh, Site site) {
    return site == ON_FACES ? mesh->faces : mesh->cells;
}

#endif
