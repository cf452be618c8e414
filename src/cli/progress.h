/* The running commentary on standard error, and a record of its notes and warnings. */
#ifndef CLI_PROGRESS_H
#define CLI_PROGRESS_H

#include "report/results.h"

typedef struct {
    bool quiet; /* only warnings are printed */
    double last_printed;
    bool has_bar; /* on the terminal's present line */
    Pool pool;    /* tells if a message was lost for want of memory */
    Messages notes, warnings;
} Progress;

/* Starts a new record. */
void progress_start(Progress *progress);
void progress_free(Progress *progress);

/* An fcfv_progress, whose context is a Progress. It cancels after an interrupt. */
bool progress_report(void *context, const fcfv_event *event);
/* One line, without its end. FCFV_EVENT_STEP is printed plainly, and not recorded. */
void progress_say(Progress *progress, fcfv_event_kind kind, const char *format, ...)
    PRINTF_LIKE(3, 4);
/* Redraws a bar on a terminal, and elsewhere prints it now and then. `share` is from 0 to 1. */
void progress_bar(Progress *progress, double share, const char *text);
void progress_clear_bar(Progress *progress);

#endif
