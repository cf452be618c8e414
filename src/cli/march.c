#include "cli/march.h"

#include <string.h>

#include "base/clock.h"
#include "base/format.h"
#include "cli/interrupt.h"

/* Times that differ by this share of an interval are the same but for round-off. */
static const double SAME_TIME = 1e-6;

/* Fixed steps are not cut short, so a frame waits for the end of its step. */
static double next_frame(const Timing *time, double now) {
    const double every = time->write_every > 0 ? fmax(time->write_every, time->step) : 0;
    if (every == 0)
        return time->end;
    double since = (floor((now - time->start) / every + SAME_TIME) + 1) * every;
    if (time->step > 0)
        since = ceil(since / time->step - SAME_TIME) * time->step;
    const double next = time->start + since;
    const double slack = SAME_TIME * (time->step > 0 ? time->step : every);
    if (next <= now + slack && time->step > 0)
        return fmin(now + time->step, time->end);
    return next < time->end - slack ? next : time->end;
}

static void show_progress(const Series *series, Progress *progress, double from, double started) {
    const Timing *time = &series->spec->time;
    const double now = fcfv_solver_time(series->solver);
    const double left = (clock_seconds() - started) * (time->end - now) / (now - from);
    char text[128];
    format_text(text, sizeof text, "t = %.5g of %g, step %lld, %.0f min %02.0f s left", now,
                time->end, (long long)fcfv_solver_steps(series->solver), floor(left / 60),
                floor(fmod(left, 60)));
    progress_bar(progress, (now - time->start) / (time->end - time->start), text);
}

static fcfv_status take_steps(Series *series, Progress *progress, fcfv_status *outcome,
                              fcfv_error *failure, fcfv_error *error) {
    const Timing *time = &series->spec->time;
    const double from = fcfv_solver_time(series->solver), started = clock_seconds();
    for (double now = from, until = next_frame(time, now); now < time->end;) {
        *outcome = interrupt_requested() ? FAIL(failure, FCFV_CANCELLED, "interrupted")
                                         : fcfv_step(series->solver, until, failure);
        if (*outcome != FCFV_OK)
            break;
        now = fcfv_solver_time(series->solver);
        TRY(series_add_row(series, error));
        if (now == until) {
            TRY(series_add_frame(series, error));
            until = next_frame(time, now);
        }
        show_progress(series, progress, from, started);
    }
    return FCFV_OK;
}

static const char *folder_of(Pool *pool, const char *path) {
    const char *slash = strrchr(path, '/');
    return slash ? phrase_of(pool, "%.*s", (int)(slash - path), path) : ".";
}

fcfv_status march(Series *series, const char *restart, Progress *progress, fcfv_status *outcome,
                  fcfv_error *failure, fcfv_error *error) {
    const Timing *time = &series->spec->time;
    const double now = fcfv_solver_time(series->solver);
    const bool resumes = fcfv_solver_steps(series->solver) > 0 || now != time->start;
    if (now >= time->end || now < time->start)
        return FAIL(error, FCFV_BAD_INPUT,
                    "the restart file is at t = %.9g, but the case runs from %.9g to %.9g; %s", now,
                    time->start, time->end, now < time->start ? "lower start" : "raise end");
    if (resumes)
        progress_say(progress, FCFV_EVENT_NOTE, "the run resumes at t = %.9g", now);
    *outcome = time->starts_steady && !restart ? fcfv_solve(series->solver, failure) : FCFV_OK;
    if (*outcome != FCFV_OK) {
        error_prefix(failure, "the steady start");
        return FCFV_OK;
    }
    TRY(series_open(series, resumes && restart ? folder_of(&series->pool, restart) : NULL, progress,
                    error));
    if (time->write_every > 0 && !resumes)
        TRY(series_add_frame(series, error));
    const fcfv_status status = take_steps(series, progress, outcome, failure, error);
    progress_clear_bar(progress);
    return status == FCFV_OK ? series_measure(series, error) : status;
}
