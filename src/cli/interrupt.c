#include "cli/interrupt.h"

#include <signal.h>
#include <stdatomic.h>
#include <time.h>
#include <unistd.h>

#include "cli/console.h"

static atomic_bool is_deferred, is_requested;
static atomic_long first_second;

/* A second interrupt insists, unless it comes at once: `timeout` sends each signal twice. */
static void on_interrupt(int number) {
    static const char notice[] = "\nStopping; interrupt again to quit without saving.\n";
    const long now = (long)time(NULL);
    (void)number;
    if (!is_deferred || (is_requested && now - first_second > 1))
        _exit(EXIT_INTERRUPTED);
    if (is_requested)
        return;
    first_second = now;
    is_requested = true;
    (void)!write(STDERR_FILENO, notice, sizeof notice - 1);
}

void interrupt_install(void) {
    const struct sigaction action = {.sa_handler = on_interrupt, .sa_flags = SA_RESTART};
    sigaction(SIGINT, &action, NULL);
    sigaction(SIGTERM, &action, NULL);
    /* These become errors of the write that caused them. */
    signal(SIGPIPE, SIG_IGN);
    signal(SIGXFSZ, SIG_IGN);
}

void interrupt_defer(bool deferred) {
    is_deferred = deferred;
}

bool interrupt_requested(void) {
    return is_requested;
}
