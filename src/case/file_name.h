#ifndef CASE_FILE_NAME_H
#define CASE_FILE_NAME_H

typedef struct {
    char text[200];
} FileName;

/* A user's words as the name of a file that is visible, stays in its folder, is not taken for a
 * flag and can be copied to any disk: each character that would prevent that becomes '_'. */
FileName file_name_from(const char *words);

#endif
