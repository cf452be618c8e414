/* The parts of a case that are about time. */
#ifndef CASE_TIMING_H
#define CASE_TIMING_H

#include "case/case.h"

/* Reads every [table], once the constants are known. */
fcfv_status timing_read_tables(Case *spec, int count, fcfv_error *error);
/* Checks [time] and [initial], once every section is read. */
fcfv_status timing_complete(Case *spec, fcfv_error *error);
/* Sets up a solver that has been configured, for a case that has [time]. */
fcfv_status timing_set_up(Case *spec, fcfv_solver *solver, fcfv_error *error);

#endif
