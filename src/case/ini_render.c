#include <string.h>

#include "case/ini.h"
#include "case/phrase.h"

typedef struct {
    Phrase out;
    const char *rest; /* of the original text */
    int line;         /* the number of its first line */
} Writer;

const char *ini_quote(Pool *pool, const char *text) {
    const size_t length = strlen(text);
    if (length > 0 && !strpbrk(text, "#;\"'") && !strchr(" \t", text[0]) &&
        !strchr(" \t", text[length - 1]) && strcasecmp(text, "default") != 0)
        return text;
    Phrase quoted = {.pool = pool};
    phrase_add(&quoted, "\"");
    for (const char *c = text; *c; c++)
        phrase_add(&quoted, "%s%c", *c == '"' ? "\"" : "", *c);
    phrase_add(&quoted, "\"");
    return phrase_text(&quoted);
}

static void copy_lines_before(Writer *writer, int line) {
    for (; writer->line < line && *writer->rest; writer->line++) {
        const int length = (int)strcspn(writer->rest, "\n");
        phrase_add(&writer->out, "%.*s\n", length, writer->rest);
        writer->rest += length + (writer->rest[length] == '\n');
    }
}

/* A line that no longer holds stays as a comment. */
static void write_entry(Writer *writer, const Entry *entry) {
    if (entry->line) {
        copy_lines_before(writer, entry->line);
        phrase_add(&writer->out, "%s", entry->overridden || entry->dropped ? "# " : "");
        copy_lines_before(writer, entry->line + 1);
    }
    if (entry->overridden && !entry->dropped)
        phrase_add(&writer->out, "%s = %s  # from the command line\n", entry->key,
                   ini_quote(writer->out.pool, entry->value));
}

static void write_title(Writer *writer, const Section *section) {
    if (section->line) {
        copy_lines_before(writer, section->line + 1);
        return;
    }
    copy_lines_before(writer, INT32_MAX);
    const bool plain = section->is_default || !*section->name;
    phrase_add(&writer->out, "\n[%s%s%s]\n", section->kind, *section->name ? " " : "",
               plain ? section->name : ini_quote(writer->out.pool, section->name));
}

const char *ini_render(const Ini *ini) {
    Writer writer = {{.pool = ini->pool}, ini->text, 1};
    for (const Section *section = ini->sections; section; section = section->next) {
        write_title(&writer, section);
        for (const Entry *entry = section->entries; entry; entry = entry->next)
            write_entry(&writer, entry);
    }
    copy_lines_before(&writer, INT32_MAX);
    return phrase_text(&writer.out);
}
