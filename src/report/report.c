#include "report/report.h"

#include "base/output.h"
#include "report/page.h"

enum { CASE_BYTES = 100000 };

static const char HEAD[] =
    "<!DOCTYPE html>\n<html lang=\"en\">\n<head>\n<meta charset=\"utf-8\">\n"
    "<meta name=\"viewport\" content=\"width=device-width\">\n"
    "<meta http-equiv=\"Content-Security-Policy\" "
    "content=\"default-src 'none'; img-src data:; style-src 'unsafe-inline'\">\n"
    "<style>\n"
    "body{font:15px/1.45 system-ui,sans-serif;color:#1d2733;background:#fff;max-width:1080px;"
    "margin:28px auto 60px;padding:0 20px;overflow-wrap:anywhere}\n"
    "h1{font-size:26px;margin:0}\n"
    "h2{font-size:18px;margin:32px 0 10px;padding-bottom:4px;border-bottom:1px solid #d9dee5}\n"
    "h3{font-size:15px;margin:14px 0 4px}\n"
    "p{margin:6px 0}\n"
    ".aside,figcaption,dt,small{color:#5b6776;font-size:13px;font-weight:400}\n"
    ".good,.bad,.doubt{color:#fff;background:#1a7f4b;border-radius:4px;padding:2px "
    "9px;margin-right:6px}\n"
    ".bad{background:#b3261e}.doubt{background:#a86400}\n"
    ".warning,.note{padding:6px 12px;border-left:4px solid #d98a00;background:#fff6e3}\n"
    ".note{border-color:#9db2c9;background:#f3f6fa;font-size:14px}\n"
    "dl{display:flex;flex-wrap:wrap;gap:10px;margin:14px 0}\n"
    "dl div{background:#f3f6fa;border-radius:6px;padding:8px 16px;max-width:420px}\n"
    "dd{margin:0;font-size:21px;font-weight:600}\n"
    "figure{margin:0 0 18px;break-inside:avoid}\n"
    "figure>svg{max-width:100%;height:auto;vertical-align:top;overflow:visible}\n"
    "@media screen and (max-width:760px){figure{overflow-x:auto}.wide{min-width:760px}"
    "figcaption,h3{position:sticky;left:0}}\n"
    "text{font-size:12px;fill:#465362}\n"
    ".title{font-size:15px;font-weight:600;fill:#1d2733}\n"
    ".axis{font-size:14px;font-style:italic}\n"
    "path{fill:none;stroke-linecap:round;stroke-linejoin:round}\n"
    ".ticks{stroke:#8793a1}.grid{stroke:#e6eaef}\n"
    ".curve{stroke-width:7}\n"
    ".wall{stroke:#10161d;stroke-width:7}.open{stroke:#6b7785;stroke-width:4}\n"
    ".stream{stroke:#fff;stroke-width:3.6;opacity:.9}.arrows{fill:#fff}\n"
    ".level{stroke:#1d2733;stroke-width:2.8;stroke-linecap:butt;opacity:.4}\n"
    ".scroll{overflow-x:auto}\n"
    "table{border-collapse:collapse;font-size:14px;font-variant-numeric:tabular-nums}\n"
    "th,td{padding:5px 12px;text-align:right;border-bottom:1px solid #e6eaef;vertical-align:top}\n"
    "td,thead{white-space:nowrap}\n"
    "thead{color:#5b6776;font-size:13px}\n"
    "th:first-child{text-align:left;padding-left:0;min-width:7em}\n"
    ".facts td{text-align:left;white-space:normal}\n"
    "pre{background:#f3f6fa;border-radius:6px;padding:14px 16px;font-size:13px;overflow-x:auto}\n"
    "</style>\n";

static void write_case(const Page *page) {
    fputs("<h2>The case as it was run</h2>\n<pre>\n", page->file);
    const bool whole = html_text(page->file, page->results->spec->text, CASE_BYTES);
    fputs("</pre>\n", page->file);
    if (!whole)
        fprintf(page->file, "<p class=\"aside\">Only the first %d kB are shown.</p>\n",
                CASE_BYTES / 1000);
}

static fcfv_status write_page(const Page *page, fcfv_error *error) {
    fputs(HEAD, page->file);
    write_headline(page);
    if (page->results->outcome == FCFV_OK) {
        TRY(write_pictures(page, error));
        write_signals(page);
        write_line_plots(page);
        write_tables(page);
    }
    write_history(page);
    write_run_facts(page);
    write_case(page);
    fputs("</body>\n</html>\n", page->file);
    return FCFV_OK;
}

fcfv_status report_write(const Results *results, const char *path, fcfv_error *error) {
    Output output;
    TRY(output_open(&output, path, error));
    const Page page = {output.file, results, results->mesh_info, results->sizes};
    return output_close(&output, write_page(&page, error), error);
}
