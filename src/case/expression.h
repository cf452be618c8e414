/* Arithmetic in case files, evaluated by muparser. */
#ifndef CASE_EXPRESSION_H
#define CASE_EXPRESSION_H

#include <string.h>

#include "case/table.h"

enum { MAX_EXPRESSION_BYTES = 10000, MAX_NAME_BYTES = 64, MAX_DEPTH = 64 };

typedef struct {
    const Entry *entry;
    enum { UNSEEN, IN_PROGRESS, KNOWN } state;
    bool used;
    double value;
} Constant;

typedef struct Expression {
    struct Expression *next;
    const Entry *entry;
    void *parser; /* NULL if the value is the same everywhere and always */
    bool in_space, in_time;
    double *time; /* the scope's */
    double value, x[3], shear_rate;
    bool failed; /* it was not finite at `failed_at`, the first such point */
    double failed_at[3];
} Expression;

/* The constants of a case, and the owner of its expressions. Starts as {pool}. */
typedef struct {
    Pool *pool;
    Constant *constants;
    int constant_count;
    int depth;            /* of constants that are waiting for others */
    const Entry *culprit; /* the entry that the message of a failure is about */
    Expression *expressions;
    const Section *sections; /* of the case, which tell the names of its scalars */
    Table *tables;
    int table_count;
    bool has_time; /* t may be used */
    double time;
    bool in_viscosity;         /* shear_rate may be used */
    Expression *viscosity_law; /* the expression that does use it, or NULL */
} Scope;

/* Evaluates each entry of a [constants] section. They may use each other in any order. */
fcfv_status scope_define(Scope *scope, const Section *constants, fcfv_error *error);
/* NULL if none has that name. */
static inline Table *scope_table(const Scope *scope, const char *name) {
    for (int t = 0; t < scope->table_count; t++)
        if (strcmp(scope->tables[t].section->name, name) == 0)
            return &scope->tables[t];
    return NULL;
}
fcfv_status scope_check_table_name(const Scope *scope, const char *name, fcfv_error *error);
void scope_free(Scope *scope);
/* Refuses, naming the key and the point, if an expression has had a value that is not finite. */
fcfv_status scope_check_values(const Scope *scope, fcfv_error *error);

/* The finite value of `length` characters that use no coordinate. */
fcfv_status expression_number(Scope *scope, const char *text, size_t length, double *number,
                              fcfv_error *error);
/* The entry's value as a function of x, y, z and the scope's time. */
fcfv_status expression_compile(Scope *scope, const Entry *entry, Expression **expression,
                               fcfv_error *error);
/* The scope's viscosity_law at a shear rate. */
double expression_at_rate(Expression *law, double shear_rate);
/* A NULL expression is zero. */
double expression_at(Expression *expression, const double x[3]);

#endif
