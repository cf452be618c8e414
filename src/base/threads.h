/* The OpenMP threads of one call of the library. */
#ifndef BASE_THREADS_H
#define BASE_THREADS_H

/* How many threads a call gets that wants so many, where 0 or less wants the calling thread's own
 * setting: no more than OMP_THREAD_LIMIT allows, nor than there is room for the stacks of. */
int threads_allowed(int wanted);

/* Opens each public call that may reach a parallel region. Until the enclosing block is left, by
 * whatever return, regions have threads_allowed(wanted) threads; then the host's setting is back.
 */
#define USE_THREADS(wanted)                                                                        \
    __attribute__((cleanup(threads_leave), unused)) const int hosts_threads = threads_enter(wanted)

/* Returns the setting that threads_leave must put back, or 0 if it is unchanged. */
int threads_enter(int wanted);
void threads_leave(const int *previous);

#endif
