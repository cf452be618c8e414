/* How much memory this process may still take, and how much it has taken. All in bytes. */
#ifndef BASE_MEMORY_H
#define BASE_MEMORY_H

#include <stdbool.h>

/* The address space that OpenBLAS maps for each thread that calls it, on x86-64. */
#define BLAS_BUFFER_BYTES (129.0 * 1024 * 1024)

/* What can still be touched without swapping or being killed: the least of what the system, each
 * enclosing cgroup and the limit on address space leave. `untouched` is what the caller has already
 * allocated of it, which counts against the address space alone. Infinite if nothing is known. */
double memory_available(double untouched);
/* The same, with /proc and /sys looked for under `root`. */
double memory_available_under(const char *root, double untouched);

/* Whether ulimit -v or ulimit -d is set. Both count what is mapped, even if it is never touched. */
bool memory_is_capped(void);
/* Whether so much more fits under those caps, and leaves a reserve for the code that cannot report
 * a failure: OpenMP's own records, a growing stack, and other libraries. */
bool memory_can_map(double bytes);
/* What may be mapped for the sake of more threads, which only add speed. Infinite without a cap. */
double memory_for_threads(void);

/* The largest resident size so far. */
double memory_peak(void);

#endif
