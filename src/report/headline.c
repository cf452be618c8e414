/* The top of the page: the verdict, the few numbers that most runs are made for, and warnings. */
#include <string.h>

#include "base/format.h"
#include "report/chief.h"
#include "report/page.h"
#include "report/scalars.h"

enum { MOST_CARDS = 4, MOST_MESSAGES = 30, DIGITS = 5 };

/* `name` may be NULL. */
static void write_card(const Page *page, const char *label, const char *name,
                       const NamedQuantity *quantity, int digits) {
    fprintf(page->file, "<div><dt>%s", label);
    if (name)
        html_text(page->file, name, NAME_BYTES);
    fputs("</dt><dd>", page->file);
    html_figure(page, quantity, digits);
    fputs("</dd></div>\n", page->file);
}

static void write_number_card(const Page *page, const char *label, double value, int digits) {
    const NamedQuantity quantity = quantity_scalar(NULL, NULL, value);
    write_card(page, label, NULL, &quantity, digits);
}

static void write_drag_cards(const Page *page) {
    const Results *results = page->results;
    const Records *boundaries = &results->boundaries;
    int cards = 0;
    bool said = false;
    for (int b = 0; b < boundaries->count && cards < MOST_CARDS; b++) {
        const Record *loads = &boundaries->record[b];
        if (record_has(loads, LOAD_DRAG))
            write_card(page, "Cd of ", loads->name, &loads->quantity[LOAD_DRAG], DIGITS);
        if (record_has(loads, LOAD_LIFT))
            write_card(page, "Cl of ", loads->name, &loads->quantity[LOAD_LIFT], DIGITS - 1);
        cards += record_has(loads, LOAD_DRAG) + record_has(loads, LOAD_LIFT);
        if (record_has(loads, LOAD_DRAG) && results->spec->reference.velocity == 0 && !said) {
            write_number_card(page, "Speed guessed for Cd", results->scales.velocity, DIGITS);
            said = true;
        }
    }
}

static void write_load_cards(const Page *page) {
    const Results *results = page->results;
    if (results->outlet) {
        write_card(page, "Flow out of ", results->outlet->name,
                   &results->outlet->quantity[LOAD_FLOW_RATE], DIGITS);
        write_card(page, "Pressure drop from ", results->inlet->name,
                   &results->overall.quantity[OVERALL_PRESSURE_DROP], DIGITS);
    }
    ChiefLoad loads[MOST_CHIEF_LOADS];
    const int count = chief_loads(results, loads);
    for (const ChiefLoad *load = loads; load < loads + count; load++)
        write_card(page,
                   load->is_zone                             ? "Force on zone "
                   : load->quantity->kind == QUANTITY_MOMENT ? "Moment on "
                                                             : "Force on ",
                   load->name, load->quantity, DIGITS);
}

static void write_scalar_cards(const Page *page) {
    const Results *results = page->results;
    for (int s = 0, cards = 0; s < results->scalar_count && cards < MOST_CARDS; s++) {
        ChiefScalar chief[MOST_CHIEF_SCALARS];
        const int count = chief_scalars(results, &results->scalars[s], chief);
        for (const ChiefScalar *own = chief; own < chief + count; own++, cards++) {
            char text[2 * NAME_BYTES];
            format_text(text, sizeof text, "%s of %s at %s", own->quantity->heading,
                        results->scalars[s].name, own->boundary->name);
            write_card(page, "", text, own->quantity, DIGITS);
        }
    }
}

/* With scales that were guessed, it may not be the number that the user has in mind. */
static void write_reynolds_card(const Page *page) {
    const Reference *given = &page->results->spec->reference;
    const ReferenceScales *used = &page->results->scales;
    fputs("<div><dt>Reynolds number</dt><dd>", page->file);
    html_number(page->file, used->reynolds, DIGITS);
    if (given->velocity == 0 || given->length == 0)
        fprintf(page->file, "<small> with U = %.3g, L = %.3g</small>", used->velocity,
                used->length);
    fputs("</dd></div>\n", page->file);
}

static void write_cards(const Page *page) {
    const Results *results = page->results;
    if (results->signals && results->outcome == FCFV_OK)
        fprintf(page->file,
                "<p class=\"aside\">The numbers, pictures and tables are those of the last time, "
                "t = %.9g. The histories show the whole run.</p>\n",
                results->signals->end);
    fputs("<dl>\n", page->file);
    write_reynolds_card(page);
    if (results->reynolds_reached > 0)
        write_number_card(page, "Highest solved", results->reynolds_reached, DIGITS);
    write_scalar_cards(page);
    write_drag_cards(page);
    write_load_cards(page);
    if (record_has(&results->errors, L2_VELOCITY))
        write_card(page, "Velocity error", NULL, &results->errors.quantity[L2_VELOCITY], 3);
    fputs("</dl>\n", page->file);
}

/* A solve that converged may still be far from the true flow. */
static void write_trust(FILE *file, const Results *results) {
    if (record_has(&results->estimate, ESTIMATE_ACCURACY))
        fprintf(file, "<b class=\"%s\">Accuracy of %g %% %s</b> ", results->met ? "good" : "doubt",
                100 * record_scalar(&results->estimate, ESTIMATE_ACCURACY),
                results->met ? "met" : "not met");
    if (is_doubtful(results))
        fputs("<b class=\"doubt\">Doubtful</b> ", file);
}

static void write_messages(FILE *file, const Messages *messages, const char *kind,
                           const char *plural) {
    for (size_t m = 0; m < messages->count && m < MOST_MESSAGES; m++) {
        fprintf(file, "<p class=\"%s\"><b>%s:</b> ", kind, kind);
        html_text(file, messages->text[m], MESSAGE_BYTES);
        fputs("</p>\n", file);
    }
    html_rest(file, messages->count, MOST_MESSAGES, plural, SUMMARY_FILE);
}

void write_headline(const Page *page) {
    FILE *file = page->file;
    const Results *results = page->results;
    const char *path = results->case_path;
    const char *name = strrchr(path, '/') ? strrchr(path, '/') + 1 : path;
    fputs("<title>", file);
    html_text(file, name, NAME_BYTES);
    fputs(" – fcfv</title>\n</head>\n<body>\n<h1>", file);
    html_text(file, name, NAME_BYTES);
    const fcfv_status outcome = results->outcome;
    fprintf(file, "</h1>\n<p><b class=\"%s\">%s</b> ", outcome == FCFV_OK ? "good" : "bad",
            outcome == FCFV_OK          ? "Converged"
            : outcome == FCFV_CANCELLED ? "Interrupted"
                                        : "Not converged");
    write_trust(file, results);
    html_text(file, results->reason, MESSAGE_BYTES);
    const long long steps = results->signals ? results->signals->steps : results->solve.iterations;
    fprintf(file, " <small>· %d cells, %lld %s step%s, %.2f s</small></p>\n", page->mesh.cells,
            steps, results->signals ? "time" : "Newton", steps == 1 ? "" : "s",
            results->solved_at - results->started);
    write_cards(page);
    write_messages(file, results->warnings, "warning", "warnings");
    write_messages(file, results->notes, "note", "notes");
}
