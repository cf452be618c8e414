/* The top of the page: the verdict, the few numbers that most runs are made for, and warnings. */
#include <string.h>

#include "report/page.h"

enum { MOST_CARDS = 4, MOST_MESSAGES = 30 };

/* An outflow whose mean speed is under this share of the flow's velocity is round-off. */
static const double LEAST_OUTFLOW = 1e-6;

/* `name` may be NULL. */
static void write_card(FILE *file, const char *label, const char *name, double value, int digits) {
    fprintf(file, "<div><dt>%s", label);
    if (name)
        html_text(file, name, NAME_BYTES);
    fputs("</dt><dd>", file);
    html_number(file, value, digits);
    fputs("</dd></div>\n", file);
}

static void write_drag_cards(FILE *file, const Results *results) {
    const Records *boundaries = &results->boundaries;
    int cards = 0;
    bool said = false;
    for (int b = 0; b < boundaries->count && cards < MOST_CARDS; b++) {
        const Record *loads = &boundaries->record[b];
        if (record_has(loads, LOAD_DRAG))
            write_card(file, "Cd of ", loads->name, record_scalar(loads, LOAD_DRAG), 5);
        if (record_has(loads, LOAD_LIFT))
            write_card(file, "Cl of ", loads->name, record_scalar(loads, LOAD_LIFT), 4);
        cards += record_has(loads, LOAD_DRAG) + record_has(loads, LOAD_LIFT);
        if (record_has(loads, LOAD_DRAG) && results->spec->reference.velocity == 0 && !said) {
            write_card(file, "Speed guessed for Cd", NULL, results->scales.velocity, 5);
            said = true;
        }
    }
}

static double outflow(const Record *loads) {
    return record_scalar(loads, LOAD_FLOW_RATE);
}

/* From the boundary with the most inflow to that with the most outflow. */
static void write_flow_cards(const Page *page, const Records *boundaries) {
    const Record *in = NULL, *out = NULL;
    for (int b = 0; b < boundaries->count; b++) {
        const Record *loads = &boundaries->record[b];
        if (!in || outflow(loads) < outflow(in))
            in = loads;
        if (!out || outflow(loads) > outflow(out))
            out = loads;
    }
    const double least = LEAST_OUTFLOW * page->sizes.velocity;
    if (!out || !(outflow(out) > least * record_scalar(out, LOAD_AREA)))
        return;
    write_card(page->file, "Flow out of ", out->name, outflow(out), 5);
    write_card(page->file, "Pressure drop from ", in->name,
               record_scalar(in, LOAD_MEAN_PRESSURE) - record_scalar(out, LOAD_MEAN_PRESSURE), 5);
}

static void write_cards(const Page *page) {
    FILE *file = page->file;
    const Results *results = page->results;
    fputs("<dl>\n", file);
    write_card(file, "Reynolds number", NULL, results->scales.reynolds, 5);
    if (results->reynolds_reached > 0)
        write_card(file, "Highest solved", NULL, results->reynolds_reached, 5);
    write_drag_cards(file, page->results);
    write_flow_cards(page, &results->boundaries);
    if (record_has(&results->errors, L2_VELOCITY))
        write_card(file, "Velocity error", NULL, record_scalar(&results->errors, L2_VELOCITY), 3);
    fputs("</dl>\n", file);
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
    html_text(file, results->reason, MESSAGE_BYTES);
    const int steps = results->solve.iterations;
    fprintf(file, " <small>· %d cells, %d Newton step%s, %.2f s</small></p>\n", page->mesh.cells,
            steps, steps == 1 ? "" : "s", results->solved_at - results->started);
    write_cards(page);
    write_messages(file, results->warnings, "warning", "warnings");
    write_messages(file, results->notes, "note", "notes");
}
