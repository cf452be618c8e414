/* All come from libm. muparser's own are textbook formulas, such as ln(x + sqrt(x^2 + 1)) for
 * asinh, which lose every digit for some arguments. */
#include "case/functions.h"

#include <math.h>
#include <string.h>

static double sign(double x) {
    return x > 0 ? 1 : x < 0 ? -1 : x;
}

static double fold(double (*choose)(double, double), const double *value, int count) {
    double chosen = NAN;
    for (int i = 0; i < count; i++)
        chosen = choose(chosen, value[i]);
    return chosen;
}

static double least(const double *value, int count) {
    return fold(fmin, value, count);
}

static double greatest(const double *value, int count) {
    return fold(fmax, value, count);
}

// clang-format off
const Function FUNCTIONS[] = {
    {"sin", .of_one = sin},     {"cos", .of_one = cos},     {"tan", .of_one = tan},
    {"asin", .of_one = asin},   {"acos", .of_one = acos},   {"atan", .of_one = atan},
    {"sinh", .of_one = sinh},   {"cosh", .of_one = cosh},   {"tanh", .of_one = tanh},
    {"asinh", .of_one = asinh}, {"acosh", .of_one = acosh}, {"atanh", .of_one = atanh},
    {"exp", .of_one = exp},     {"ln", .of_one = log},      {"log", .of_one = log},
    {"log10", .of_one = log10}, {"log2", .of_one = log2},   {"sqrt", .of_one = sqrt},
    {"abs", .of_one = fabs},    {"sign", .of_one = sign},   {"floor", .of_one = floor},
    {"ceil", .of_one = ceil},   {"atan2", .of_two = atan2}, {"pow", .of_two = pow},
    {"min", .of_many = least},  {"max", .of_many = greatest}, {0}};
// clang-format on

bool is_function_name(const char *name) {
    for (const Function *function = FUNCTIONS; function->name; function++)
        if (strcmp(function->name, name) == 0)
            return true;
    return false;
}
