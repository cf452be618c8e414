#include "cli/progress.h"

#include <string.h>
#include <unistd.h>

#include "base/clock.h"
#include "base/format.h"
#include "base/grow.h"
#include "cli/console.h"
#include "cli/interrupt.h"

/* A sign of life is worth a line only after this long without one. */
static const double QUIET_SECONDS = 5;
static const double REDRAW_SECONDS = 0.2;

void progress_start(Progress *progress) {
    progress_free(progress);
    progress->last_printed = clock_seconds();
}

void progress_free(Progress *progress) {
    pool_free(&progress->pool);
    progress->notes = progress->warnings = (Messages){0};
}

static void keep(Pool *pool, Messages *messages, const char *text) {
    const char *copy = utf8_copy(pool, text, strlen(text));
    GROW(pool, messages->text, messages->capacity, messages->count + 1);
    if (pool_check(pool, NULL) == FCFV_OK)
        messages->text[messages->count++] = copy;
}

static bool has_message(const Messages *messages, const char *text) {
    for (size_t m = 0; m < messages->count; m++)
        if (strcmp(messages->text[m], text) == 0)
            return true;
    return false;
}

bool progress_report(void *context, const fcfv_event *event) {
    Progress *progress = context;
    const double now = clock_seconds();
    const char *label = "";
    bool shown = !progress->quiet;
    if (event->kind == FCFV_EVENT_NOTE) {
        label = "note: ";
        if (has_message(&progress->notes,
                        event->text)) /* as each degree of `auto` may repeat one */
            shown = false;
        else
            keep(&progress->pool, &progress->notes, event->text);
    } else if (event->kind == FCFV_EVENT_WARNING) {
        label = "warning: ";
        shown = true;
        keep(&progress->pool, &progress->warnings, event->text);
    } else if (event->kind == FCFV_EVENT_WORKING) {
        label = "  ... ";
        shown = shown && now - progress->last_printed >= QUIET_SECONDS;
    }
    if (shown) {
        progress_clear_bar(progress);
        console_print(stderr, "%s%s\n", label, event->text);
        progress->last_printed = now;
    }
    return !interrupt_requested();
}

void progress_say(Progress *progress, fcfv_event_kind kind, const char *format, ...) {
    fcfv_error line;
    va_list arguments;
    va_start(arguments, format);
    format_message_list(line.message, sizeof line.message, format, arguments);
    va_end(arguments);
    progress_report(progress, &(fcfv_event){.kind = kind, .text = line.message});
}

void progress_bar(Progress *progress, double share, const char *text) {
    static const char FULL[] = "####################";
    const int width = (int)strlen(FULL);
    const bool terminal = isatty(STDERR_FILENO);
    const double now = clock_seconds();
    if (progress->quiet ||
        now - progress->last_printed < (terminal ? REDRAW_SECONDS : QUIET_SECONDS))
        return;
    progress_clear_bar(progress);
    fprintf(stderr, "[%-*.*s] %s%s", width, (int)(share * width), FULL, text, terminal ? "" : "\n");
    progress->has_bar = terminal;
    progress->last_printed = now;
}

void progress_clear_bar(Progress *progress) {
    if (progress->has_bar)
        fputs("\r\033[K", stderr);
    progress->has_bar = false;
}
