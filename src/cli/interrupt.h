/* Ctrl-C, and the SIGTERM with which a batch system ends a job. */
#ifndef CLI_INTERRUPT_H
#define CLI_INTERRUPT_H

#include <stdbool.h>

/* From here on an interrupt ends the program at once, with status 130. */
void interrupt_install(void);
/* While deferred, the first interrupt is only noted, so that the work can be saved. */
void interrupt_defer(bool deferred);
bool interrupt_requested(void);

#endif
