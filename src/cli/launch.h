/* OpenMP and OpenBLAS read their settings from the environment while they are loaded, before main.
 * Where their defaults would do harm, the program starts itself again with better ones. */
#ifndef CLI_LAUNCH_H
#define CLI_LAUNCH_H

/* For .preinit_array, which runs before any library has started. The C library has not yet taken up
 * the environment then, so setenv would be lost. It may not return. */
void launch_begin(int argc, char **argv, char **environment);
/* To be called first in main. */
void launch_finish(void);

#endif
