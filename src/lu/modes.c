#include "lu/modes.h"

#include <omp.h>

#if defined(__SSE2__)
#include <xmmintrin.h>

enum { FLUSH_SUBNORMALS = 0x8040 }; /* results, and operands */

static uint64_t get_arithmetic(void) {
    return _mm_getcsr();
}

static void set_arithmetic(uint64_t mode) {
    _mm_setcsr((unsigned)mode);
}
#elif defined(__aarch64__)
enum { FLUSH_SUBNORMALS = 1 << 24 };

static uint64_t get_arithmetic(void) {
    uint64_t mode = 0;
    __asm__ volatile("mrs %0, fpcr" : "=r"(mode));
    return mode;
}

static void set_arithmetic(uint64_t mode) {
    __asm__ volatile("msr fpcr, %0" : : "r"(mode));
}
#else
enum { FLUSH_SUBNORMALS = 0 };

static uint64_t get_arithmetic(void) {
    return 0;
}

static void set_arithmetic(uint64_t mode) {
    (void)mode;
}
#endif

/* The OpenMP build asks how many threads the calling thread may start, even in a team of one. */
Modes modes_enter(void) {
    const Modes previous = {get_arithmetic(), omp_get_max_threads()};
    set_arithmetic(previous.arithmetic | FLUSH_SUBNORMALS);
    omp_set_num_threads(1);
    return previous;
}

void modes_leave(Modes previous) {
    omp_set_num_threads(previous.threads);
    set_arithmetic(previous.arithmetic);
}
