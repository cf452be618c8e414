#ifndef CASE_REMARKS_H
#define CASE_REMARKS_H

#include "case/case.h"

/* A line for each thing in a complete case that was guessed, or that has no effect. */
const char *case_remarks(Case *spec, const Text *original);

#endif
