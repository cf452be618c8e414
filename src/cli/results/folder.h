/* An output folder, whose results are replaced as a set.
 *
 * New files are written in a hidden folder inside it, and move in only when all are whole. A hidden
 * list names the files that a run wrote; no other file is ever removed or replaced. summary.json is
 * the first to go and the last to come, so whatever stands beside it is of its run. While the files
 * change places, the earlier results are whole in `previous`. */
#ifndef CLI_RESULTS_FOLDER_H
#define CLI_RESULTS_FOLDER_H

#include "case/phrase.h"
#include "report/results.h"

#define SOLUTION_FILE "solution.vtu"
#define RESTART_FILE "restart.fcfv"
#define PREVIOUS_FOLDER "previous"

/* It holds a pointer to itself, so it must not be moved. */
typedef struct {
    Pool pool;
    const char *path;
    int own, staging; /* open folders, or -1 */
    Phrase staged;    /* names, each with a newline */
    bool created, has_previous;
    bool series, live; /* from folder_go_live: as it commits, and after that */
} Folder;

/* Creates and locks the folder, and proves that it can be written. Close it whatever the status. */
fcfv_status folder_open(Folder *folder, const char *path, fcfv_error *error);
/* Refuses if a file that no run wrote has this name. */
fcfv_status folder_check_room(Folder *folder, const char *name, fcfv_error *error);
/* Gives the path at which to write the new file of this name. summary.json must be the last. */
fcfv_status folder_stage(Folder *folder, const char *name, const char **path, fcfv_error *error);
/* Moves the new files in. Unless they include a solution, the last one stays in `previous`. */
fcfv_status folder_commit(Folder *folder, fcfv_error *error);
/* Commits the first files of an unsteady run. From then on, folder_stage lists a file and gives its
 * real place, and there is nothing to commit. */
fcfv_status folder_go_live(Folder *folder, fcfv_error *error);
/* Discards what was not committed. */
void folder_close(Folder *folder);

#endif
