/* The state that the numerical kernels need of their thread and of OpenBLAS. */
#ifndef LU_MODES_H
#define LU_MODES_H

#include <stdint.h>

typedef struct {
    uint64_t arithmetic;
    int threads;
} Modes;

/* Flushes subnormal numbers to zero on this thread: fill decays into them, and they are slow. Keeps
 * the BLAS on this thread too. Returns what modes_leave needs to undo both. */
Modes modes_enter(void);
void modes_leave(Modes previous);

#endif
