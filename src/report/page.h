/* The page while it is written, and its parts. */
#ifndef REPORT_PAGE_H
#define REPORT_PAGE_H

#include <stdio.h>

#include "report/results.h"

typedef struct {
    FILE *file;
    const Results *results;
    fcfv_mesh_info mesh;
    FlowSizes sizes;
} Page;

/* Differences under this share of the size to expect are the solver's round-off. */
#define NOISE 1e-8

/* The most bytes that are shown of a name, and of a message. */
enum { NAME_BYTES = 200, MESSAGE_BYTES = 1024 };

/* Every text that is not ours goes through this. It is safe between tags, but not in attributes.
 * Past `limit` bytes it is cut, and the result is false. */
bool html_text(FILE *file, const char *text, size_t limit);
/* The same, for an attribute between double quotes. */
void html_attribute(FILE *file, const char *text, size_t limit);
void html_number(FILE *file, double number, int digits);
/* With its bar, as figure_of writes it. */
void html_figure(const Page *page, const NamedQuantity *quantity, int digits);
/* Along the mesh's axes: "(1, 2)". */
void html_vector(const Page *page, const Vector vector);
/* Says how many `things` are left out, if there are more than were shown. */
void html_rest(FILE *file, size_t count, size_t shown, const char *things, const char *where);

void write_headline(const Page *page);
fcfv_status write_pictures(const Page *page, fcfv_error *error);
void write_line_plots(const Page *page);
void write_signals(const Page *page);
void write_history(const Page *page);
void write_tables(const Page *page);
void write_run_facts(const Page *page);

#endif
