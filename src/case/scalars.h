/* The parts of a case that are about scalars: [scalar NAME], and the keys that each name brings to
 * [boundary], [initial] and [exact]. */
#ifndef CASE_SCALARS_H
#define CASE_SCALARS_H

#include "case/keys.h"
#include "case/phrase.h"

/* Reads every [scalar], once the tables are known, and adds their keys to a copy of SCHEMAS. */
fcfv_status scalars_read(Case *spec, int count, Schema schemas[SECTION_KINDS], fcfv_error *error);
/* Reads those keys, once every section is read. `exact` may be NULL. */
fcfv_status scalars_complete(Case *spec, const Section *exact, fcfv_error *error);
void scalars_remark(const Case *spec, Phrase *remarks);
/* Replaces the solver's scalars with the case's. */
fcfv_status scalars_configure(const Case *spec, fcfv_solver *solver, fcfv_error *error);
/* Against [exact], which must have that scalar. */
fcfv_status scalar_exact_error(const Scalar *scalar, const fcfv_solver *solver, double *l2,
                               fcfv_error *error);

#endif
