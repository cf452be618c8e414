/* Which columns of an unsteady run's history are worth a plot. */
#ifndef REPORT_HISTORIES_H
#define REPORT_HISTORIES_H

#include "report/results.h"

enum { MOST_HISTORIES = 8 };

/* The most telling come first. Returns how many are worth one, which may be more than are given. */
int choose_histories(const Results *results, const Signal *chosen[MOST_HISTORIES]);

#endif
