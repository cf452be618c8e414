/* How a case file that is being printed should name its mesh. */
#ifndef CLI_MESH_PATH_H
#define CLI_MESH_PATH_H

#include "base/pool.h"

/* Relative to the file that standard output goes to, so that the two can be moved together. It is
 * absolute if they share no folder but the root, or if nothing tells where the case will be, as
 * with a pipe or a terminal. pool_check must follow. */
const char *mesh_path_for_output(Pool *pool, const char *path);

#endif
