/* The way from deep inside a computation to the user's progress callback. */
#ifndef BASE_MONITOR_H
#define BASE_MONITOR_H

#include "base/status.h"

typedef struct {
    fcfv_progress callback; /* may be NULL */
    void *context;
    bool cancelled; /* stays set once the callback has asked to stop */
} Monitor;

/* Call these on the user's thread only. All accept a NULL monitor. */
void monitor_send(Monitor *monitor, const fcfv_event *event);
void monitor_say(Monitor *monitor, fcfv_event_kind kind, const char *format, ...) PRINTF_LIKE(3, 4);
/* FCFV_CANCELLED once the callback has asked to stop. */
fcfv_status monitor_check(const Monitor *monitor, fcfv_error *error);
/* One that passes on only the signs of life. */
Monitor quiet_monitor(Monitor *monitor);

#endif
