#include "base/threads.h"

#include <ctype.h>
#include <omp.h>
#include <pthread.h>
#include <stdlib.h>
#include <string.h>

#include "base/memory.h"
#include "base/numeric.h"

/* A number and then B, K, M or G, where K is the default. 0 if the variable is not set. */
static double bytes_in_variable(const char *name) {
    static const char UNITS[] = "BKMG";
    const char *text = getenv(name);
    if (!text)
        return 0;
    char *end;
    const double number = (double)strtoull(text, &end, 10);
    end += strspn(end, " \t");
    const char *unit = strchr(UNITS, *end ? toupper((unsigned char)*end) : 'K');
    return unit ? ldexp(number, 10 * (int)(unit - UNITS)) : 0;
}

/* OpenMP has no call that tells which of these it took, so the largest is assumed. */
static double stack_bytes(void) {
    pthread_attr_t defaults;
    size_t bytes = 0;
    pthread_attr_init(&defaults);
    pthread_attr_getstacksize(&defaults, &bytes);
    pthread_attr_destroy(&defaults);
    return fmax((double)bytes,
                fmax(bytes_in_variable("OMP_STACKSIZE"), bytes_in_variable("GOMP_STACKSIZE")));
}

int threads_allowed(int wanted) {
    const int threads = MIN(wanted > 0 ? wanted : omp_get_max_threads(), omp_get_thread_limit());
    if (threads == 1 || !memory_is_capped())
        return threads;
    return (int)fmin(threads, 1 + memory_for_threads() / stack_bytes());
}

/* OpenMP ends the process if it cannot start a thread. It keeps those that it has started, so they
 * are started now, before the work takes their room. */
static void start_threads(void) {
#pragma omp parallel
    {
#pragma omp barrier
    }
}

int threads_enter(int wanted) {
    const int previous = omp_get_max_threads(), threads = threads_allowed(wanted);
    if (threads != previous)
        omp_set_num_threads(threads);
    if (threads > 1 && memory_is_capped())
        start_threads();
    return threads != previous ? previous : 0;
}

void threads_leave(const int *previous) {
    if (*previous > 0)
        omp_set_num_threads(*previous);
}
