#include "case/tokens.h"

#include <ctype.h>
#include <math.h>
#include <stdlib.h>
#include <string.h>

#include "base/numeric.h"
#include "case/functions.h"
#include "case/spelling.h"

size_t name_length(const char *text) {
    size_t length = 0;
    while (isalnum((unsigned char)text[length]) || text[length] == '_')
        length++;
    return isdigit((unsigned char)*text) ? 0 : length;
}

/* The character `ahead` of the current one, or 0 past the end. */
static char peek(const Tokens *tokens, int ahead) {
    return ahead < tokens->end - tokens->at ? tokens->at[ahead] : '\0';
}

static int skip_digits(const Tokens *tokens, int ahead) {
    while (isdigit((unsigned char)peek(tokens, ahead)))
        ahead++;
    return ahead;
}

static void skip_spaces(Tokens *tokens) {
    while (isspace((unsigned char)peek(tokens, 0)))
        tokens->at++;
}

static void take(Tokens *tokens, int length, bool is_value) {
    memcpy(tokens->copy, tokens->at, (size_t)length);
    tokens->copy += length;
    *tokens->copy = '\0';
    tokens->at += length;
    tokens->after_value = is_value;
}

static fcfv_status expect_operand(const Tokens *tokens, int length, fcfv_error *error) {
    if (!tokens->after_value)
        return FCFV_OK;
    if ((length == 3 && strncasecmp(tokens->at, "and", 3) == 0) ||
        (length == 2 && strncasecmp(tokens->at, "or", 2) == 0))
        return FAIL(error, FCFV_BAD_INPUT, "write && for 'and', and || for 'or'");
    return FAIL(error, FCFV_BAD_INPUT, "an operator such as * is missing before '%.*s'%s",
                MIN(length, MAX_NAME_BYTES), tokens->at,
                name_length(tokens->at) ? "; numbers carry no units" : "");
}

static fcfv_status read_number(Tokens *tokens, fcfv_error *error) {
    int length = skip_digits(tokens, 0);
    if (peek(tokens, length) == '.')
        length = skip_digits(tokens, length + 1);
    if (tolower((unsigned char)peek(tokens, length)) == 'e') {
        const char sign = peek(tokens, length + 1);
        const int digits = length + 1 + (sign == '+' || sign == '-');
        if (skip_digits(tokens, digits) > digits)
            length = skip_digits(tokens, digits);
    }
    TRY(expect_operand(tokens, length, error));
    take(tokens, length, true);
    if (isinf(strtod(tokens->copy - length, NULL)))
        return FAIL(error, FCFV_BAD_INPUT, "the number %.64s is too large", tokens->copy - length);
    return FCFV_OK;
}

static fcfv_status unknown_function(const Scope *scope, const char *name, fcfv_error *error) {
    Nearest nearest = {.typed = name};
    for (int t = 0; t < scope->table_count; t++)
        nearest_offer(&nearest, scope->tables[t].section->name);
    for (const Function *function = FUNCTIONS; function->name; function++)
        nearest_offer(&nearest, function->name);
    const char *hint = nearest_hint(&nearest);
    return FAIL(error, FCFV_BAD_INPUT, "'%s' is not a function%s", name,
                *hint ? hint : "; a product needs a *");
}

static fcfv_status read_name(Tokens *tokens, fcfv_error *error) {
    const int length = (int)MIN(name_length(tokens->at), (size_t)(tokens->end - tokens->at));
    if (length > MAX_NAME_BYTES)
        return FAIL(error, FCFV_BAD_INPUT, "a name may have at most %d letters", MAX_NAME_BYTES);
    TRY(expect_operand(tokens, length, error));
    char *name = tokens->name;
    memcpy(name, tokens->at, (size_t)length);
    name[length] = '\0';
    tokens->after_function = is_function_name(name) || scope_table(tokens->scope, name);
    take(tokens, length, !tokens->after_function);
    skip_spaces(tokens);
    if (!tokens->after_function)
        return peek(tokens, 0) == '(' ? unknown_function(tokens->scope, name, error) : FCFV_OK;
    if (peek(tokens, 0) != '(')
        return FAIL(error, FCFV_BAD_INPUT, "the function %s needs parentheses: %s(...)", name,
                    name);
    if (is_function_name(name))
        *name = '\0';
    return FCFV_OK;
}

static fcfv_status open_parenthesis(Tokens *tokens, fcfv_error *error) {
    TRY(expect_operand(tokens, 1, error));
    if (tokens->depth == MAX_DEPTH)
        return FAIL(error, FCFV_BAD_INPUT, "parentheses may be at most %d deep", MAX_DEPTH);
    tokens->depth++;
    tokens->level[tokens->depth].is_call = tokens->after_function;
    tokens->level[tokens->depth].compared = tokens->after_function = false;
    take(tokens, 1, false);
    return FCFV_OK;
}

static int operator_length(const Tokens *tokens) {
    const char first = peek(tokens, 0), second = peek(tokens, 1);
    if ((strchr("<>=!", first) && second == '=') || (strchr("&|", first) && second == first))
        return 2;
    return strchr("+-*/^<>?:,)", first) ? 1 : 0;
}

static fcfv_status unexpected_character(const Tokens *tokens, fcfv_error *error) {
    if (*tokens->at == '=')
        return FAIL(error, FCFV_BAD_INPUT, "a second '='; to compare, write ==");
    if (*tokens->at == '#' || *tokens->at == ';')
        return FAIL(error, FCFV_BAD_INPUT, "a comment needs a space before its '%c'", *tokens->at);
    int length = 1;
    while ((peek(tokens, length) & 0xC0) == 0x80)
        length++;
    return FAIL(error, FCFV_BAD_INPUT, "the character '%.*s' has no meaning here%s", length,
                tokens->at, length > 1 ? "; use plain ASCII signs, quotes and spaces" : "");
}

static fcfv_status read_operator(Tokens *tokens, fcfv_error *error) {
    const char first = *tokens->at;
    const int length = operator_length(tokens);
    bool *compared = &tokens->level[tokens->depth].compared;
    if (length == 0)
        return unexpected_character(tokens, error);
    if (first == '*' && peek(tokens, 1) == '*')
        return FAIL(error, FCFV_BAD_INPUT, "a power is written with ^, not **");
    if (first == ',' && !tokens->level[tokens->depth].is_call)
        return FAIL(error, FCFV_BAD_INPUT,
                    "a comma cannot stand here: write decimals with a point, as in 0.001, and "
                    "put spaces between the items of a list");
    if (first == ')' && tokens->depth == 0)
        return FAIL(error, FCFV_BAD_INPUT, "a ')' has no '('");
    if (!tokens->after_value && first != '+' && first != '-')
        return FAIL(error, FCFV_BAD_INPUT, "a value is missing before '%.*s'", length, tokens->at);
    if (strchr("<>=!", first) && *compared)
        return FAIL(error, FCFV_BAD_INPUT, "comparisons do not chain: write a < x && x < b");
    if (!strchr("+-*/^", first))
        *compared = strchr("<>=!", first) != NULL;
    tokens->depth -= first == ')';
    const int dropped = first == '&' || first == '|';
    tokens->at += dropped;
    take(tokens, length - dropped, first == ')');
    return FCFV_OK;
}

static fcfv_status read_token(Tokens *tokens, fcfv_error *error) {
    if (isdigit((unsigned char)peek(tokens, *tokens->at == '.')))
        return read_number(tokens, error);
    if (name_length(tokens->at))
        return read_name(tokens, error);
    return *tokens->at == '(' ? open_parenthesis(tokens, error) : read_operator(tokens, error);
}

fcfv_status tokens_next_name(Tokens *tokens, fcfv_error *error) {
    *tokens->name = '\0';
    for (skip_spaces(tokens); tokens->at < tokens->end; skip_spaces(tokens)) {
        TRY(read_token(tokens, error));
        if (*tokens->name)
            return FCFV_OK;
    }
    if (!tokens->after_value)
        return FAIL(error, FCFV_BAD_INPUT, "a value is missing at the end");
    return tokens->depth > 0 ? FAIL(error, FCFV_BAD_INPUT, "a '(' has no ')'") : FCFV_OK;
}
