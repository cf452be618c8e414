/* The force of the fluid on each porous zone. */
#ifndef REPORT_ZONES_H
#define REPORT_ZONES_H

#include "case/case.h"
#include "report/record.h"

enum { ZONE_VOLUME, ZONE_FORCE, ZONE_PLACES };

/* `axis` is that of a revolved mesh, or -1. */
fcfv_status gather_zones(Pool *pool, const Case *spec, const fcfv_solver *solver, int axis,
                         Records *zones, fcfv_error *error);

#endif
