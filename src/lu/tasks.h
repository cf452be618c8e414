/* A fixed graph of tasks, run by a team of threads with the longest remaining path first. */
#ifndef LU_TASKS_H
#define LU_TASKS_H

#include "base/pool.h"
#include "lu/heap.h"

enum { TASK_BYTES = sizeof(Keyed) + sizeof(int) };

/* Task `before` must end before `after`, which has a higher number, starts. */
typedef struct {
    int before, after;
} Dependency;

typedef struct {
    int tasks;
    int *needs;      /* [tasks]: how many it waits for */
    int *start;      /* [tasks + 1]: into `follower` */
    int *follower;   /* the tasks that wait for each */
    double *urgency; /* [tasks]: the cost of the longest path that starts with it */
} TaskGraph;

/* Returns false to leave the remaining tasks undone. `thread` counts from 0, the caller. */
typedef bool (*TaskFunction)(void *context, int task, int thread);

fcfv_status tasks_link(TaskGraph *graph, int tasks, const double *cost, int dependencies,
                       const Dependency *dependency, Pool *pool, fcfv_error *error);

/* `work` has TASK_BYTES for each task. Returns whether all tasks were done. */
bool tasks_run(const TaskGraph *graph, int threads, void *work, TaskFunction function,
               void *context);

/* The time that tasks_run would take on so many cores, if each task took `seconds`. With a core for
 * every task, that is the critical path. */
fcfv_status tasks_simulate(const TaskGraph *graph, const double *seconds, int cores, double *total,
                           fcfv_error *error);

#endif
