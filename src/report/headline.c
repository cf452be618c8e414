/* The top of the page: the verdict, the few numbers that most runs are made for, and warnings. */
#include <string.h>

#include "cli/json.h"
#include "report/page.h"

enum { MOST_CARDS = 4, MOST_MESSAGES = 30 };

/* `name` may be NULL. */
static void write_card(FILE *file, const char *label, const char *name, double value, int digits) {
    fprintf(file, "<div><dt>%s", label);
    if (name)
        html_text(file, name, NAME_BYTES);
    fputs("</dt><dd>", file);
    html_number(file, value, digits);
    fputs("</dd></div>\n", file);
}

static void write_drag_cards(FILE *file, json_t *boundaries) {
    int cards = 0;
    const char *name;
    const json_t *loads;
    json_object_foreach(boundaries, name, loads) {
        if (!json_object_get(loads, "cd") || cards >= MOST_CARDS)
            continue;
        write_card(file, "Cd of ", name, number_of(loads, "cd"), 5);
        cards++;
        if (!json_object_get(loads, "cl"))
            continue;
        write_card(file, "Cl of ", name, number_of(loads, "cl"), 4);
        cards++;
    }
}

/* From the boundary with the most inflow to that with the most outflow. */
static void write_flow_cards(const Page *page, json_t *boundaries) {
    const json_t *loads, *in = NULL, *out = NULL;
    const char *name, *in_name = NULL, *out_name = NULL;
    json_object_foreach(boundaries, name, loads) {
        if (!in || number_of(loads, "flow_rate") < number_of(in, "flow_rate")) {
            in = loads;
            in_name = name;
        }
        if (!out || number_of(loads, "flow_rate") > number_of(out, "flow_rate")) {
            out = loads;
            out_name = name;
        }
    }
    const double least = 1e-6 * page->velocity;
    if (!(number_of(out, "flow_rate") > least * number_of(out, "area")))
        return;
    write_card(page->file, "Flow out of ", out_name, number_of(out, "flow_rate"), 5);
    write_card(page->file, "Pressure drop from ", in_name,
               number_of(in, "mean_pressure") - number_of(out, "mean_pressure"), 5);
}

static void write_cards(const Page *page) {
    FILE *file = page->file;
    const json_t *summary = page->results->summary, *errors = json_object_get(summary, "errors");
    fputs("<dl>\n", file);
    write_card(file, "Reynolds number", NULL, number_of(summary, "reynolds"), 5);
    if (number_of(summary, "reynolds_reached") > 0)
        write_card(file, "Highest solved", NULL, number_of(summary, "reynolds_reached"), 5);
    write_drag_cards(file, json_object_get(summary, "boundaries"));
    write_flow_cards(page, json_object_get(summary, "boundaries"));
    if (errors)
        write_card(file, "Velocity error", NULL, number_of(errors, "velocity"), 3);
    fputs("</dl>\n", file);
}

static void write_messages(const Page *page, const char *key, const char *kind) {
    const json_t *messages = json_object_get(page->results->summary, key);
    for (size_t m = 0; m < json_array_size(messages) && m < MOST_MESSAGES; m++) {
        fprintf(page->file, "<p class=\"%s\"><b>%s:</b> ", kind, kind);
        html_text(page->file, json_string_value(json_array_get(messages, m)), MESSAGE_BYTES);
        fputs("</p>\n", page->file);
    }
    html_rest(page->file, json_array_size(messages), MOST_MESSAGES, key, SUMMARY_FILE);
}

void write_headline(const Page *page) {
    FILE *file = page->file;
    const json_t *summary = page->results->summary;
    const char *path = json_string_value(json_object_get(summary, "case"));
    const char *name = strrchr(path, '/') ? strrchr(path, '/') + 1 : path;
    fputs("<title>", file);
    html_text(file, name, NAME_BYTES);
    fputs(" – fcfv</title>\n</head>\n<body>\n<h1>", file);
    html_text(file, name, NAME_BYTES);
    const fcfv_status outcome = page->results->outcome;
    fprintf(file, "</h1>\n<p><b class=\"%s\">%s</b> ", outcome == FCFV_OK ? "good" : "bad",
            outcome == FCFV_OK          ? "Converged"
            : outcome == FCFV_CANCELLED ? "Interrupted"
                                        : "Not converged");
    html_text(file, json_string_value(json_object_get(summary, "reason")), MESSAGE_BYTES);
    const int steps = fcfv_solver_summary(page->results->solver).iterations;
    fprintf(file, " <small>· %d cells, %d Newton step%s, %.2f s</small></p>\n", page->mesh.cells,
            steps, steps == 1 ? "" : "s", page->results->solved_at - page->results->started);
    write_cards(page);
    write_messages(page, "warnings", "warning");
    write_messages(page, "notes", "note");
}
