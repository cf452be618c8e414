#include "base/numeric.h"
#include "base/random.h"
#include "case/functions.h"
#include "case/phrase.h"
#include "case/tokens.h"
#include "support/support.h"

static const Vector POINT = {3, 0.5, -2};

static fcfv_status evaluate(const char *text, double *value, fcfv_error *error) {
    Pool pool = {0};
    Scope scope = {.pool = &pool};
    const Entry entry = {.key = "u", .value = text, .origin = "a.ini:1"};
    Expression *expression;
    fcfv_status status = expression_compile(&scope, &entry, &expression, error);
    if (status == FCFV_OK) {
        *value = expression_at(expression, POINT);
        status = scope_check_values(&scope, error);
    }
    scope_free(&scope);
    pool_free(&pool);
    return status;
}

START_TEST(expressions_mean_what_they_do_on_paper) {
    const struct {
        const char *text;
        double value;
    } cases[] = {{"-x^2", -9},
                 {"-2^2", -4},
                 {"2^3^2", 512},
                 {"2^-x", 0.125},
                 {"1/2", 0.5},
                 {"x - -z", 1},
                 {"12/x/2", 2},
                 {".5 + 5. + 1E+1 + 010", 25.5},
                 {"pi", M_PI},
                 {"log(10)", M_LN10},
                 {"sin (pi/2)", 1},
                 {"min(1,2)", 1},
                 {"max(x, y, 4)", 4},
                 {"atan2(y, y)", M_PI / 4},
                 {"floor(-y) + ceil(y)*pow(2, x)", 7},
                 {"0 < y && y < 1", 1},
                 {"(x >= 3) == (z != 0)", 1},
                 {"y > 1 ? 1 : z < 0 ? 2 : 3", 2},
                 {"x > 5 ? sqrt(z) : 4", 4}};
    fcfv_error error;
    for (int c = 0; c < COUNT(cases); c++) {
        double value = NAN;
        ASSERT_OK(evaluate(cases[c].text, &value, &error));
        ck_assert_msg(fabs(value - cases[c].value) <= 3e-16 * fabs(value), "%s gave %.17g",
                      cases[c].text, value);
    }
}
END_TEST

/* Where textbook formulas cancel, overflow or round the other way. */
static const double AWKWARD[] = {0,    1e-17, -1e-17, 0.5,  -0.5, 1,      1 + 1e-15,
                                 -2.5, 8,     1e3,    -1e9, 3e9,  0x1p29, 1e200};

/* Each A and B in the pattern is a constant, which muparser folds, and then depends on x. */
static void assert_as_in_c(const char *pattern, double a, double b, double expected) {
    Pool pool = {0};
    for (int variable = 0; variable < 2; variable++) {
        Phrase text = {.pool = &pool};
        for (const char *c = pattern; *c; c++)
            if (*c == 'A' || *c == 'B')
                phrase_add(&text, variable ? "(x > 0 ? %.17g : 7)" : "(%.17g)", *c == 'A' ? a : b);
            else
                phrase_add(&text, "%c", *c);
        double value = NAN;
        const bool refused = evaluate(phrase_text(&text), &value, NULL) != FCFV_OK;
        if (isfinite(expected) ? refused || value != expected : !refused)
            ck_abort_msg("%s gave %.17g, not %.17g", phrase_text(&text), value, expected);
    }
    pool_free(&pool);
}

START_TEST(every_function_agrees_with_libm) {
    const double a = AWKWARD[_i], b = AWKWARD[(5 * _i + 3) % COUNT(AWKWARD)];
    const struct {
        const char *pattern;
        double value;
    } cases[] = {{"sin(A)", sin(a)},
                 {"cos(A)", cos(a)},
                 {"tan(A)", tan(a)},
                 {"asin(A)", asin(a)},
                 {"acos(A)", acos(a)},
                 {"atan(A)", atan(a)},
                 {"sinh(A)", sinh(a)},
                 {"cosh(A)", cosh(a)},
                 {"tanh(A)", tanh(a)},
                 {"asinh(A)", asinh(a)},
                 {"acosh(A)", acosh(a)},
                 {"atanh(A)", atanh(a)},
                 {"exp(A)", exp(a)},
                 {"ln(A)", log(a)},
                 {"log(A)", log(a)},
                 {"log10(A)", log10(a)},
                 {"log2(A)", log2(a)},
                 {"sqrt(A)", sqrt(a)},
                 {"abs(A)", fabs(a)},
                 {"floor(A)", floor(a)},
                 {"ceil(A)", ceil(a)},
                 {"sign(A)", (a > 0) - (a < 0)},
                 {"atan2(A, B)", atan2(a, b)},
                 {"pow(A, B)", pow(a, b)},
                 {"min(sqrt(A), B)", fmin(sqrt(a), b)},
                 {"max(sqrt(A), B, 0.7)", fmax(fmax(sqrt(a), b), 0.7)}};
    ck_assert_ptr_null(FUNCTIONS[COUNT(cases)].name);
    for (int c = 0; c < COUNT(cases); c++)
        assert_as_in_c(cases[c].pattern, a, b, cases[c].value);
}
END_TEST

START_TEST(logic_agrees_with_c) {
    const double a = AWKWARD[_i];
    for (int j = 0; j < 4; j++) {
        const double b = AWKWARD[3 * j];
        const bool p = a != 0, q = b != 0;
        assert_as_in_c("A && B", a, b, p && q);
        assert_as_in_c("A || -B", a, b, p || q);
        assert_as_in_c("A || B && 0", a, b, p);
        assert_as_in_c("0 && A || B", a, b, q);
        assert_as_in_c("A < 1 && B + 1 != 1 ? 2 : 3", a, b, a < 1 && b + 1 != 1 ? 2 : 3);
        assert_as_in_c("A ? B || 0 : 4", a, b, p ? q : 4);
    }
}
END_TEST

START_TEST(slips_are_refused_with_their_cause) {
    static const char *const cases[][2] = {
        {"0,001", "comma"},
        {"2*(1,5)", "comma"},
        {"min((1,5), 2)", "comma"},
        {"sin(0,5)", "too many arguments"},
        {"atan2(1)", "too few arguments"},
        {"x = 1", "=="},
        {"0 < x < 1", "do not chain"},
        {"x**2", "^"},
        {"2x", "missing before 'x'"},
        {"1 000", "missing before '000'"},
        {"1.2.3", "missing before '.3'"},
        {"1e-3 m2/s", "no units"},
        {"x > 1 and x < 2", "write && for 'and'"},
        {"x < 1 OR x > 2", "|| for 'or'"},
        {"2(x)", "missing before '('"},
        {"x(2)", "needs a *"},
        {"Sin(x)", "did you mean 'sin'"},
        {"sin x", "parentheses"},
        {"PI", "did you mean 'pi'"},
        {"_pi", "unknown name"},
        {"nan", "unknown name"},
        {"(1", "has no ')'"},
        {"1)", "has no '('"},
        {"1 +", "missing at the end"},
        {"* 2", "missing before '*'"},
        {"x ? 1", "CONDITION"},
        {"x ? 1 : 2 : 3", "CONDITION"},
        {"1e999", "too large"},
        {"1/0", "infinite"},
        {"sqrt(-1)", "NaN"},
        {"sqrt(z)", "a.ini:1: u = sqrt(z): the value is NaN or infinite at (3, 0.5, -2)"},
        {"1#note", "space before"},
        {"\xE2\x88\x92"
         "1",
         "'\xE2\x88\x92' has no meaning"}};
    fcfv_error error;
    for (int c = 0; c < COUNT(cases); c++) {
        double value;
        ck_assert_msg(evaluate(cases[c][0], &value, &error) == FCFV_BAD_INPUT, "%s", cases[c][0]);
        ASSERT_CONTAINS(error.message, cases[c][1]);
    }
}
END_TEST

START_TEST(depth_and_length_are_allowed_up_to_their_limits) {
    Pool pool = {0};
    fcfv_error error;
    double value = 0;
    const char *nested = "x";
    for (int depth = 0; depth < MAX_DEPTH; depth++)
        nested = phrase_of(&pool, "(1+%s)", nested);
    ASSERT_OK(evaluate(nested, &value, &error));
    ck_assert_double_eq(value, 3 + MAX_DEPTH);
    ASSERT_FAILS(evaluate(phrase_of(&pool, "(%s)", nested), &value, &error), FCFV_BAD_INPUT,
                 "at most 64 deep");

    Phrase sum = {.pool = &pool};
    while (sum.length < MAX_EXPRESSION_BYTES)
        phrase_add(&sum, "+y");
    ASSERT_OK(evaluate(sum.text, &value, &error));
    ck_assert_double_eq(value, MAX_EXPRESSION_BYTES / 4.0);
    phrase_add(&sum, "+y");
    ASSERT_FAILS(evaluate(sum.text, &value, &error), FCFV_BAD_INPUT, "at most 10000 characters");
    pool_free(&pool);
}
END_TEST

static double random_sum(Random *random, int depth, Phrase *text);

static double random_factor(Random *random, int depth, Phrase *text) {
    const int kind = random_below(random, depth > 0 ? 7 : 5);
    double value = kind < 3 ? POINT[kind] : 0.25 * (1 + random_below(random, 12));
    if (kind < 3) {
        phrase_add(text, "%c", 'x' + kind);
    } else if (kind < 5) {
        phrase_add(text, "%g", value);
    } else {
        phrase_add(text, "(");
        value = random_sum(random, depth - 1, text);
        phrase_add(text, ")");
    }
    if (random_below(random, 4) > 0)
        return value;
    const int power = random_below(random, 5);
    phrase_add(text, "^%d", power);
    return pow(value, power);
}

static double random_sum(Random *random, int depth, Phrase *text) {
    double sum = 0;
    for (int t = 0, terms = 1 + random_below(random, 3); t < terms; t++) {
        const bool negative = random_below(random, 2);
        phrase_add(text, "%s", negative ? " -" : t ? " + " : "");
        double term = random_factor(random, depth, text);
        for (int factors = random_below(random, 3); factors > 0; factors--) {
            const bool divides = random_below(random, 3) == 0;
            phrase_add(text, divides ? "/" : "*");
            const double factor = random_factor(random, divides ? 0 : depth, text);
            term = divides ? term / factor : term * factor;
        }
        sum += negative ? -term : term;
    }
    return sum;
}

/* muparser rewrites products, sums and powers of a variable as it compiles them. */
START_TEST(random_expressions_agree_with_c) {
    Random random = {7};
    fcfv_error error;
    for (int trial = 0; trial < 2000; trial++) {
        Pool pool = {0};
        Phrase text = {.pool = &pool};
        const double expected = random_sum(&random, 1, &text);
        double value = NAN;
        if (evaluate(text.text, &value, &error) != FCFV_OK ||
            !(fabs(value - expected) <= 1e-9 * (1 + fabs(expected))))
            ck_abort_msg("%s gave %.17g, not %.17g", text.text, value, expected);
        pool_free(&pool);
    }
}
END_TEST

void add_tests(TCase *tests) {
    tcase_add_test(tests, expressions_mean_what_they_do_on_paper);
    tcase_add_loop_test(tests, every_function_agrees_with_libm, 0, COUNT(AWKWARD));
    tcase_add_loop_test(tests, logic_agrees_with_c, 0, COUNT(AWKWARD));
    tcase_add_test(tests, slips_are_refused_with_their_cause);
    tcase_add_test(tests, depth_and_length_are_allowed_up_to_their_limits);
    tcase_add_test(tests, random_expressions_agree_with_c);
}
