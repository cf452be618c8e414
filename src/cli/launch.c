#include "cli/launch.h"

#include <omp.h>
#include <stdlib.h>
#include <string.h>
#include <sys/auxv.h>
#include <sys/stat.h>
#include <unistd.h>

#include "base/format.h"
#include "base/memory.h"
#include "base/pool.h"
#include "cli/console.h"

/* By default a thread that waits for another spins for milliseconds, on the core that the other
 * may need. It should spin for about as long as it takes to sleep and be woken, some tens of
 * microseconds: then neither a busy machine nor an idle one loses much. */
#ifdef KMP_VERSION_MAJOR /* LLVM's OpenMP, which counts in milliseconds */
#define SPIN_VARIABLE "KMP_BLOCKTIME"
#define BRIEF_SPIN SPIN_VARIABLE "=0"
#else
#define SPIN_VARIABLE "GOMP_SPINCOUNT"
#define BRIEF_SPIN SPIN_VARIABLE "=1000"
#endif

/* As it loads, OpenBLAS maps a buffer for each of OpenMP's threads, which we never use. Under a cap
 * on memory it is told of one thread, and this variable carries the real number to main: 0 for all
 * cores. */
#define REAL_THREADS "FCFV_REAL_THREADS"

enum { MOST_SETTINGS = 3 };

static const char *value_in(char *const *environment, const char *name) {
    const size_t length = strlen(name);
    for (; *environment; environment++)
        if (strncmp(*environment, name, length) == 0 && (*environment)[length] == '=')
            return *environment + length + 1;
    return NULL;
}

/* NULL if the process runs something else that has loaded us, such as ld.so or Valgrind. To run
 * /proc/self/exe itself would rename the process. */
static const char *own_path(void) {
    const char *path = (const char *)getauxval(AT_EXECFN); /* NOLINT(performance-no-int-to-ptr) */
    struct stat named, running;
    const bool same = path && stat(path, &named) == 0 && stat("/proc/self/exe", &running) == 0 &&
                      named.st_dev == running.st_dev && named.st_ino == running.st_ino;
    return same ? path : NULL;
}

/* Returns only if it cannot. Each of the `settings` replaces any variable of its name. */
static void start_again(char **argv, char **environment, char *const *settings, int count) {
    size_t size = 0;
    while (environment[size])
        size++;
    Pool pool = {0};
    const char *path = own_path();
    char **merged = NEW(&pool, char *, size + MOST_SETTINGS + 1);
    if (path && merged) {
        char **next = mempcpy(merged, settings, (size_t)count * sizeof *settings);
        for (; *environment; environment++) {
            bool replaced = false;
            for (int s = 0; s < count; s++)
                replaced |= strncmp(*environment, settings[s], strcspn(settings[s], "=") + 1) == 0;
            if (!replaced)
                *next++ = *environment;
        }
        execve(path, argv, merged);
    }
    pool_free(&pool);
}

/* OpenBLAS would try for ever. */
static void quit_unless_blas_fits(long threads) {
    static const char MESSAGE[] =
        "fcfv: out of memory: there is no room to load OpenBLAS; raise the limit of ulimit -v or "
        "ulimit -d\n";
    const long cores = sysconf(_SC_NPROCESSORS_CONF);
    if (memory_can_map(BLAS_BUFFER_BYTES *
                       (double)(threads > 0 && threads < cores ? threads : cores)))
        return;
    (void)!write(STDERR_FILENO, MESSAGE, sizeof MESSAGE - 1);
    _exit(EXIT_NO_RESOURCES);
}

static long number_in(const char *text) {
    return text ? strtol(text, NULL, 10) : 0;
}

void launch_begin(int argc, char **argv, char **environment) {
    static char brief_spin[] = BRIEF_SPIN, one_thread[] = "OMP_NUM_THREADS=1";
    char *settings[MOST_SETTINGS], real_threads[64];
    int count = 0;
    const long threads = number_in(value_in(environment, "OMP_NUM_THREADS"));
    if (!value_in(environment, "OMP_WAIT_POLICY") && !value_in(environment, SPIN_VARIABLE))
        settings[count++] = brief_spin;
    if (threads != 1 && memory_is_capped()) {
        format_text(real_threads, sizeof real_threads, REAL_THREADS "=%ld", threads);
        settings[count++] = real_threads;
        settings[count++] = one_thread;
    }
    if (argc > 0 && count > 0)
        start_again(argv, environment, settings, count);
    quit_unless_blas_fits(threads);
}

void launch_finish(void) {
    const char *text = getenv(REAL_THREADS);
    if (!text)
        return;
    const int threads = (int)number_in(text);
    fcfv_set_threads(threads > 0 ? threads : omp_get_num_procs());
}
