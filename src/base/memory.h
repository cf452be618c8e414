/* How much memory this process may still take, and how much it has taken. All in bytes. */
#ifndef BASE_MEMORY_H
#define BASE_MEMORY_H

/* What can still be touched without swapping or being killed: the least of what the system, each
 * enclosing cgroup and the limit on address space leave. `untouched` is what the caller has already
 * allocated of it, which counts against the address space alone. Infinite if nothing is known. */
double memory_available(double untouched);
/* The same, with /proc and /sys looked for under `root`. */
double memory_available_under(const char *root, double untouched);

/* The largest resident size so far. */
double memory_peak(void);

#endif
