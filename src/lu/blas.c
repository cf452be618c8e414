#include "lu/blas.h"

#include <cblas.h>
#include <pthread.h>
#include <semaphore.h>

#include "base/memory.h"
#include "base/numeric.h"

/* OpenBLAS's allocator, which is in none of its headers. A freed buffer stays mapped, and is the
 * first to be given out again. */
void *blas_memory_alloc(int position);
void blas_memory_free(void *buffer);

/* Debian's build has buffers for this many callers beside those for its own threads. */
enum { MOST_CALLERS = 64 };

/* One permit for each buffer. Like the buffers, they belong to the process. */
static sem_t permits;
static pthread_once_t first_use = PTHREAD_ONCE_INIT;
static pthread_mutex_t reserving = PTHREAD_MUTEX_INITIALIZER;
static int buffers;

static void give_first_permit(void) {
    sem_init(&permits, 0, 1);
}

static void take_permit(void) {
    pthread_once(&first_use, give_first_permit);
    while (sem_wait(&permits) != 0) /* a signal came */
        continue;
}

/* With every permit held, the old buffers are free, and only the added ones take new room. */
static void grow_to(int count) {
    void *buffer[MOST_CALLERS];
    for (int b = 0; b < MAX(buffers, 1); b++)
        take_permit();
    for (int b = 0; b < count; b++)
        buffer[b] = blas_memory_alloc(0);
    for (int b = 0; b < count; b++)
        blas_memory_free(buffer[b]);
    for (int b = 0; b < count; b++)
        sem_post(&permits);
    buffers = count;
}

/* The first buffer is a need; the others only add speed. */
static int affordable_buffers(int wanted) {
    if (buffers == 0 && !memory_can_map(BLAS_BUFFER_BYTES))
        return 0;
    return (int)fmin(wanted, fmax(buffers + memory_for_threads() / BLAS_BUFFER_BYTES, 1));
}

/* The serial build shares its buffers between threads without a lock of its own. */
fcfv_status blas_reserve(int callers, fcfv_error *error) {
    const int wanted = openblas_get_parallel() == OPENBLAS_SEQUENTIAL ? 1 : callers;
    pthread_mutex_lock(&reserving);
    const int count = MIN(wanted, MOST_CALLERS) > buffers
                          ? affordable_buffers(MIN(wanted, MOST_CALLERS))
                          : buffers;
    if (count > buffers)
        grow_to(count);
    pthread_mutex_unlock(&reserving);
    if (count == 0)
        return FAIL(error, FCFV_NO_MEMORY,
                    "out of memory: OpenBLAS needs %.0f MB more of address space; raise the limit "
                    "of ulimit -v or ulimit -d",
                    BLAS_BUFFER_BYTES / 1e6);
    return FCFV_OK;
}

/* The pthread build has one setting for the whole process. It is not put back, since another
 * factorisation may be running. */
void blas_begin(void) {
    take_permit();
    if (openblas_get_parallel() == OPENBLAS_THREAD && openblas_get_num_threads() > 1)
        openblas_set_num_threads(1);
}

void blas_end(void) {
    sem_post(&permits);
}
