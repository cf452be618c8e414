/* The kernels in single precision. */
#include <float.h>

typedef float Real;
#define GEMM cblas_sgemm
#define GETRF LAPACK_sgetrf
#define TINY_PIVOT FLT_EPSILON
#define PERTURBED_PIVOT 0x1p-12F

#include "lu/kernels/factor.h"
#include "lu/kernels/solve.h"

const Kernels single_kernels = {do_step, solve};
