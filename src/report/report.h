/* report.html: one page, with no scripts and nothing to fetch, whose size has a bound. */
#ifndef REPORT_REPORT_H
#define REPORT_REPORT_H

#include "report/results.h"

fcfv_status report_write(const Results *results, const char *path, fcfv_error *error);

#endif
