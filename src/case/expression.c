#include "case/expression.h"

#include <math.h>
#include <muParserDLL.h>
#include <string.h>

#include "case/functions.h"
#include "case/spelling.h"
#include "case/tokens.h"

/* From muparser's EErrorCodes, which its C header lacks. */
enum { TOO_MANY_ARGUMENTS = 14, TOO_FEW_ARGUMENTS = 15, NO_ELSE = 33, MISPLACED_COLON = 34 };

static fcfv_status resolve(Scope *scope, Constant *constant, fcfv_error *error);

static int axis_of(const char *name) {
    return name[0] >= 'x' && name[0] <= 'z' && !name[1] ? name[0] - 'x' : -1;
}

/* muparser's own && and || cut constants down to integers, so that 0.5 is false. They cannot be
 * redefined, so these stand in for them, as & and |, at their places in its EOprtPrecedence. */
enum { OR_PRECEDENCE = 1, AND_PRECEDENCE = 2 };

static double either(double a, double b) {
    return a != 0 || b != 0;
}

static double both(double a, double b) {
    return a != 0 && b != 0;
}

static void *create_parser(void) {
    void *parser = mupCreate(muBASETYPE_FLOAT);
    if (!parser)
        return NULL;
    mupDefineConst(parser, "pi", M_PI);
    mupDefineOprt(parser, "|", either, OR_PRECEDENCE, muOPRT_ASCT_LEFT, true);
    mupDefineOprt(parser, "&", both, AND_PRECEDENCE, muOPRT_ASCT_LEFT, true);
    for (const Function *function = FUNCTIONS; function->name; function++)
        if (function->of_one)
            mupDefineFun1(parser, function->name, function->of_one, true);
        else if (function->of_two)
            mupDefineFun2(parser, function->name, function->of_two, true);
        else
            mupDefineMultFun(parser, function->name, function->of_many, true);
    return parser;
}

static fcfv_status unknown_name(const Scope *scope, const char *name, fcfv_error *error) {
    for (const Section *section = scope->sections; section; section = section->next)
        if (strcasecmp(section->kind, "scalar") == 0 && strcmp(section->name, name) == 0)
            return FAIL(error, FCFV_BAD_INPUT,
                        "an expression cannot depend on the scalar %s; a scalar acts on the flow "
                        "only by its buoyancy, and does not react",
                        name);
    Nearest nearest = {.typed = name};
    for (int c = 0; c < scope->constant_count; c++)
        nearest_offer(&nearest, scope->constants[c].entry->key);
    for (const char *const *own = (const char *const[]){"pi", "x", "y", "z", NULL}; *own; own++)
        nearest_offer(&nearest, *own);
    if (scope->in_viscosity)
        nearest_offer(&nearest, "shear_rate");
    const char *hint = nearest_hint(&nearest);
    return FAIL(error, FCFV_BAD_INPUT, "unknown name '%s'%s", name,
                *hint ? hint : "; define it under [constants]");
}

static double look_up(void *table, double at) {
    return table_value(table, at);
}

static fcfv_status bind_time(Scope *scope, Expression *varying, fcfv_error *error) {
    if (!scope->has_time)
        return FAIL(error, FCFV_BAD_INPUT,
                    "unknown name 't'; for the time, add [time] with its end, or else define it "
                    "under [constants]");
    if (!varying)
        return FAIL(error, FCFV_BAD_INPUT, "this must be one number, so it cannot depend on t");
    mupDefineVar(varying->parser, "t", &scope->time);
    varying->in_time = true;
    return FCFV_OK;
}

static fcfv_status bind_shear_rate(Scope *scope, Expression *varying, fcfv_error *error) {
    if (!varying || !scope->in_viscosity)
        return FAIL(error, FCFV_BAD_INPUT,
                    "only the viscosity in [fluid] can depend on shear_rate");
    mupDefineVar(varying->parser, "shear_rate", &varying->shear_rate);
    scope->viscosity_law = varying;
    return FCFV_OK;
}

/* Tells the parser what `name` stands for. Variables are allowed if it is that of `varying`. */
static fcfv_status bind_name(Scope *scope, void *parser, const char *name, Expression *varying,
                             fcfv_error *error) {
    if (strcmp(name, "pi") == 0)
        return FCFV_OK;
    if (axis_of(name) >= 0) {
        if (!varying)
            return FAIL(error, FCFV_BAD_INPUT, "this must be one number, so it cannot depend on %s",
                        name);
        mupDefineVar(parser, name, &varying->x[axis_of(name)]);
        varying->in_space = true;
        return FCFV_OK;
    }
    if (scope_table(scope, name)) {
        mupDefineFunUserData1(parser, name, look_up, scope_table(scope, name), true);
        return FCFV_OK;
    }
    for (int i = 0; i < scope->constant_count; i++)
        if (strcmp(scope->constants[i].entry->key, name) == 0) {
            Constant *c = &scope->constants[i];
            TRY(resolve(scope, c, error));
            c->used = true;
            mupDefineConst(parser, name, c->value);
            return FCFV_OK;
        }
    if (strcmp(name, "shear_rate") == 0)
        return bind_shear_rate(scope, varying, error);
    return strcmp(name, "t") == 0 ? bind_time(scope, varying, error)
                                  : unknown_name(scope, name, error);
}

/* muparser's own messages pass through a fixed buffer, so only its code is used. */
static const char *explain(int code) {
    switch (code) {
    case TOO_MANY_ARGUMENTS:
        return "a function has too many arguments; decimals take a point, not a comma";
    case TOO_FEW_ARGUMENTS:
        return "a function has too few arguments";
    case NO_ELSE:
    case MISPLACED_COLON:
        return "a choice is written CONDITION ? VALUE : OTHER";
    default:
        return "the operators are out of order; put a negative term in parentheses";
    }
}

static fcfv_status parse(Scope *scope, void *parser, const char *text, size_t length,
                         Expression *varying, double *value, fcfv_error *error) {
    if (!parser)
        return FAIL(error, FCFV_NO_MEMORY, "out of memory for an expression");
    if (length > MAX_EXPRESSION_BYTES)
        return FAIL(error, FCFV_BAD_INPUT, "an expression may have at most %d characters",
                    MAX_EXPRESSION_BYTES);
    char compact[MAX_EXPRESSION_BYTES + 1];
    Tokens tokens = {.scope = scope, .at = text, .end = text + length, .copy = compact};
    for (;;) {
        TRY(tokens_next_name(&tokens, error));
        if (!*tokens.name)
            break;
        TRY(bind_name(scope, parser, tokens.name, varying, error));
    }
    mupSetExpr(parser, compact);
    *value = mupEval(parser);
    if (mupError(parser))
        return FAIL(error, FCFV_BAD_INPUT, "%s", explain(mupGetErrorCode(parser)));
    if (mupGetVarNum(parser) == 0 && !isfinite(*value))
        return FAIL(error, FCFV_BAD_INPUT, "the value is %s",
                    isnan(*value) ? "not a number (NaN)" : "infinite");
    return FCFV_OK;
}

fcfv_status expression_number(Scope *scope, const char *text, size_t length, double *number,
                              fcfv_error *error) {
    void *parser = create_parser();
    const fcfv_status status = parse(scope, parser, text, length, NULL, number, error);
    mupRelease(parser);
    return status;
}

fcfv_status expression_compile(Scope *scope, const Entry *entry, Expression **expression,
                               fcfv_error *error) {
    Expression *made = NEW(scope->pool, Expression, 1);
    TRY(pool_check(scope->pool, error));
    *made = (Expression){.next = scope->expressions,
                         .entry = entry,
                         .time = &scope->time,
                         .parser = create_parser()};
    *expression = scope->expressions = made;
    TRY(parse(scope, made->parser, entry->value, strlen(entry->value), made, &made->value, error));
    if (mupGetVarNum(made->parser) == 0) {
        mupRelease(made->parser);
        made->parser = NULL;
    }
    return FCFV_OK;
}

double expression_at_rate(Expression *law, double shear_rate) {
    law->shear_rate = shear_rate;
    return mupEval(law->parser);
}

double expression_at(Expression *expression, const double x[3]) {
    if (!expression || !expression->parser)
        return expression ? expression->value : 0;
    memcpy(expression->x, x, sizeof expression->x);
    const double value = mupEval(expression->parser);
    if (!isfinite(value) && !expression->failed) {
        expression->failed = true;
        memcpy(expression->failed_at, x, sizeof expression->failed_at);
    }
    return value;
}

static fcfv_status resolve(Scope *scope, Constant *constant, fcfv_error *error) {
    const Entry *entry = constant->entry;
    if (constant->state == KNOWN)
        return FCFV_OK;
    if (constant->state == IN_PROGRESS)
        return FAIL(error, FCFV_BAD_INPUT, "%s is defined in terms of itself", entry->key);
    if (scope->depth == MAX_DEPTH)
        return FAIL(error, FCFV_BAD_INPUT,
                    "more than %d constants wait for later ones; define each before its use",
                    MAX_DEPTH);
    constant->state = IN_PROGRESS;
    scope->depth++;
    const fcfv_status status =
        expression_number(scope, entry->value, strlen(entry->value), &constant->value, error);
    scope->depth--;
    constant->state = KNOWN;
    if (status != FCFV_OK && !scope->culprit)
        scope->culprit = entry;
    return status;
}

static fcfv_status check_name(const char *name, fcfv_error *error) {
    if (name[name_length(name)] || strlen(name) > MAX_NAME_BYTES)
        return FAIL(error, FCFV_BAD_INPUT,
                    "the name of a constant has up to %d ASCII letters, digits and _, and does "
                    "not start with a digit",
                    MAX_NAME_BYTES);
    if (axis_of(name) >= 0 || strcmp(name, "pi") == 0 || is_function_name(name))
        return FAIL(error, FCFV_BAD_INPUT, "the name %s is built in; choose another", name);
    return FCFV_OK;
}

fcfv_status scope_check_table_name(const Scope *scope, const char *name, fcfv_error *error) {
    if (name[name_length(name)] || strlen(name) > MAX_NAME_BYTES)
        return FAIL(error, FCFV_BAD_INPUT,
                    "a table is named as a constant is: with up to %d ASCII letters, digits and _",
                    MAX_NAME_BYTES);
    TRY(check_name(name, error));
    bool taken = strcmp(name, "t") == 0;
    for (int c = 0; c < scope->constant_count; c++)
        taken |= strcmp(scope->constants[c].entry->key, name) == 0;
    return taken ? FAIL(error, FCFV_BAD_INPUT,
                        "%s is the name of a constant or of the time; choose another", name)
                 : FCFV_OK;
}

fcfv_status scope_define(Scope *scope, const Section *constants, fcfv_error *error) {
    scope->constants = NEW(scope->pool, Constant, MAX_ENTRIES);
    TRY(pool_check(scope->pool, error));
    for (const Entry *entry = constants->entries; entry; entry = entry->next) {
        scope->culprit = entry;
        TRY(check_name(entry->key, error));
        scope->constants[scope->constant_count++].entry = entry;
    }
    scope->culprit = NULL;
    for (int c = 0; c < scope->constant_count; c++)
        TRY(resolve(scope, &scope->constants[c], error));
    return FCFV_OK;
}

void scope_free(Scope *scope) {
    for (Expression *expression = scope->expressions; expression; expression = expression->next)
        if (expression->parser)
            mupRelease(expression->parser);
    scope->expressions = NULL;
}

fcfv_status scope_check_values(const Scope *scope, fcfv_error *error) {
    for (const Expression *e = scope->expressions; e; e = e->next)
        if (e->failed)
            return FAIL(error, FCFV_BAD_INPUT,
                        "%s: %s = %.200s: the value is NaN or infinite at (%g, %g, %g); it must "
                        "be finite wherever it applies",
                        e->entry->origin, e->entry->key, e->entry->value, e->failed_at[0],
                        e->failed_at[1], e->failed_at[2]);
    return FCFV_OK;
}
