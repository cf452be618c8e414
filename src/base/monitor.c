#include "base/monitor.h"

#include "base/format.h"

void monitor_send(Monitor *monitor, const fcfv_event *event) {
    if (monitor && monitor->callback && !monitor->callback(monitor->context, event))
        monitor->cancelled = true;
}

void monitor_say(Monitor *monitor, fcfv_event_kind kind, const char *format, ...) {
    char text[1024];
    va_list arguments;
    va_start(arguments, format);
    format_message_list(text, sizeof text, format, arguments);
    va_end(arguments);
    monitor_send(monitor, &(fcfv_event){.kind = kind, .text = text});
}

fcfv_status monitor_check(const Monitor *monitor, fcfv_error *error) {
    if (monitor && monitor->cancelled)
        return FAIL(error, FCFV_CANCELLED, "interrupted");
    return FCFV_OK;
}

static bool pass_on_signs_of_life(void *monitor, const fcfv_event *event) {
    if (event->kind == FCFV_EVENT_WORKING)
        monitor_send(monitor, event);
    return monitor_check(monitor, NULL) == FCFV_OK;
}

Monitor quiet_monitor(Monitor *monitor) {
    return (Monitor){pass_on_signs_of_life, monitor, false};
}
