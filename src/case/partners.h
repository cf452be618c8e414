/* The other sides of periodic boundaries, which need no section of their own. */
#ifndef CASE_PARTNERS_H
#define CASE_PARTNERS_H

#include "case/case.h"

/* Follows each boundary that has `with` by one for its partner. If both sides have a section, the
 * one that drives the flow goes first, and the other becomes its partner. */
fcfv_status add_partners(Case *spec, fcfv_error *error);
/* The periodic section of a boundary that the mesh's file pairs with this one, or NULL. */
const Boundary *paired_by_file(const Case *spec, const fcfv_mesh *mesh, int boundary);

#endif
