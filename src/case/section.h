/* Checks one section against its schema, and reads its values. */
#ifndef CASE_SECTION_H
#define CASE_SECTION_H

#include "case/keys.h"

fcfv_status section_identify(Pool *pool, const Section *section, SectionKind *kind,
                             fcfv_error *error);
/* Drops the file's entries that an override has made void. */
fcfv_status section_read(Scope *scope, const Schema *schema, const Section *section,
                         void *structure, fcfv_error *error);

#endif
