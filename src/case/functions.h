/* The functions that an expression may call. */
#ifndef CASE_FUNCTIONS_H
#define CASE_FUNCTIONS_H

#include <stdbool.h>

/* One of the three is set, by the number of arguments. */
typedef struct {
    const char *name;
    double (*of_one)(double);
    double (*of_two)(double, double);
    double (*of_many)(const double *, int);
} Function;

extern const Function FUNCTIONS[]; /* ends with one that has no name */
bool is_function_name(const char *name);

#endif
