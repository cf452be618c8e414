/* Admits threads to OpenBLAS. It needs a large buffer for each thread that is inside it, has a
 * fixed number of them, and tries for ever to map one that does not fit. So the buffers are mapped
 * beforehand, where a failure can be reported, and a thread waits if all of them are in use. */
#ifndef LU_BLAS_H
#define LU_BLAS_H

#include "base/status.h"

/* Provides buffers for so many callers at once, or for fewer if memory is short, and gives
 * FCFV_NO_MEMORY if there is no room for one. They serve the whole process, and stay. */
fcfv_status blas_reserve(int callers, fcfv_error *error);

/* These stand around each call of the BLAS or LAPACK. */
void blas_begin(void);
void blas_end(void);

#endif
