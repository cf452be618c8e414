#include <math.h>
#include <string.h>

#include "base/text.h"
#include "report/figure.h"
#include "report/page.h"

#define REPLACEMENT "\uFFFD"

static void put_byte(FILE *file, unsigned char byte, bool quoted) {
    if (quoted && byte == '"')
        fputs("&quot;", file);
    else if (byte == '<')
        fputs("&lt;", file);
    else if (byte == '>')
        fputs("&gt;", file);
    else if (byte == '&')
        fputs("&amp;", file);
    else if ((byte < ' ' && byte != '\n' && byte != '\t') || byte == 0x7F)
        fputs(REPLACEMENT, file);
    else
        putc_unlocked(byte, file);
}

static bool put_text(FILE *file, const char *text, size_t limit, bool quoted) {
    size_t length = strnlen(text, limit);
    const bool whole = text[length] == '\0';
    while (length > 0 && ((unsigned char)text[length] & 0xC0) == 0x80)
        length--;
    for (size_t i = 0; i < length; i++) {
        for (const size_t end = i + utf8_valid_length(text + i, length - i); i < end; i++)
            put_byte(file, (unsigned char)text[i], quoted);
        if (i < length)
            fputs(REPLACEMENT, file);
    }
    if (!whole)
        fputs("…", file);
    return whole;
}

bool html_text(FILE *file, const char *text, size_t limit) {
    return put_text(file, text, limit, false);
}

void html_attribute(FILE *file, const char *text, size_t limit) {
    put_text(file, text, limit, true);
}

void html_number(FILE *file, double number, int digits) {
    if (isfinite(number))
        fprintf(file, "%s%.*g", number < 0 ? "−" : "", digits, fabs(number));
    else
        fputs("–", file);
}

void html_figure(const Page *page, const NamedQuantity *quantity, int digits) {
    if (!isfinite(norm(quantity->value))) {
        html_number(page->file, NAN, digits);
        return;
    }
    const Figure figure = figure_of(quantity, &page->mesh, digits);
    for (const char *c = figure.text; *c; c++)
        if (*c == '-' && (c == figure.text || c[-1] != 'e'))
            fputs("−", page->file);
        else
            fputc(*c, page->file);
}

void html_vector(const Page *page, const Vector vector) {
    for (int a = 0; a < page->mesh.dimension; a++) {
        fputs(a ? ", " : "(", page->file);
        html_number(page->file, vector[page->mesh.axes[a]], 6);
    }
    fputc(')', page->file);
}

void html_rest(FILE *file, size_t count, size_t shown, const char *things, const char *where) {
    if (count > shown)
        fprintf(file, "<p class=\"aside\">More %s: %zu, in %s.</p>\n", things, count - shown,
                where);
}
