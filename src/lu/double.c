/* The kernels in double precision. */
typedef double Real;
#define GEMM cblas_dgemm
#define GETRF LAPACK_dgetrf
#define TINY_PIVOT 0x1p-43
#define PERTURBED_PIVOT 0x1p-26

#include "lu/kernels/factor.h"
#include "lu/kernels/solve.h"

const Kernels double_kernels = {do_step, solve};
