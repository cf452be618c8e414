#include "case/file_name.h"

#include <string.h>

#include "base/format.h"

FileName file_name_from(const char *words) {
    FileName name;
    format_text(name.text, sizeof name.text, "%s", words);
    for (char *c = name.text; *c; c++)
        if ((unsigned char)*c < ' ' || strchr("/\\:*?\"<>|\x7F", *c) ||
            (c == name.text && strchr(".-", *c)))
            *c = '_';
    return name;
}
