/* Text and numbers that do not depend on the locale of the host program. */
#ifndef BASE_FORMAT_H
#define BASE_FORMAT_H

#include <locale.h>
#include <stdarg.h>
#include <stddef.h>

#include "base/status.h"

/* Puts the calling thread in the C locale, and returns what locale_restore needs to undo that. */
locale_t locale_use_c(void);
void locale_restore(locale_t previous);

/* snprintf in the C locale. Text that does not fit is cut between UTF-8 characters. */
void format_text(char *text, size_t size, const char *format, ...) PRINTF_LIKE(3, 4);
void format_text_list(char *text, size_t size, const char *format, va_list arguments)
    PRINTF_LIKE(3, 0);
/* The same for what users read, which must be valid UTF-8. Any other byte becomes a question mark:
 * it comes from a path, or from a name that a precision such as %.40s has cut. */
void format_message_list(char *text, size_t size, const char *format, va_list arguments)
    PRINTF_LIKE(3, 0);

#endif
