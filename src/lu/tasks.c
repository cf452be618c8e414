/* OpenMP's own tasks are not used: their priorities need an environment variable, and libgomp runs
 * tasks out of turn once many are waiting. */
#include "lu/tasks.h"

#include <omp.h>
#include <pthread.h>

#include "base/numeric.h"

typedef struct {
    const TaskGraph *graph;
    int *needs;
    KeyHeap ready;
    int unfinished;
} Queue;

typedef struct {
    Queue queue;
    bool stopped;
    pthread_mutex_t lock;
    pthread_cond_t changed;
} Team;

fcfv_status tasks_link(TaskGraph *graph, int tasks, const double *cost, int dependencies,
                       const Dependency *dependency, Pool *pool, fcfv_error *error) {
    *graph = (TaskGraph){.tasks = tasks,
                         .needs = NEW(pool, int, tasks),
                         .start = NEW(pool, int, tasks + 1),
                         .follower = NEW(pool, int, dependencies),
                         .urgency = NEW(pool, double, tasks)};
    TRY(pool_check(pool, error));
    for (int d = 0; d < dependencies; d++) {
        graph->start[dependency[d].before]++;
        graph->needs[dependency[d].after]++;
    }
    for (int t = 0; t < tasks; t++)
        graph->start[t + 1] += graph->start[t];
    for (int d = 0; d < dependencies; d++)
        graph->follower[--graph->start[dependency[d].before]] = dependency[d].after;
    for (int t = tasks - 1; t >= 0; t--) {
        double longest = 0;
        for (int k = graph->start[t]; k < graph->start[t + 1]; k++)
            longest = MAX(longest, graph->urgency[graph->follower[k]]);
        graph->urgency[t] = cost[t] + longest;
    }
    return FCFV_OK;
}

static Queue queue_start(const TaskGraph *graph, void *work) {
    Keyed *slots = work;
    Queue queue = {graph, (int *)(slots + graph->tasks), {slots, 0}, graph->tasks};
    for (int t = 0; t < graph->tasks; t++) {
        queue.needs[t] = graph->needs[t];
        if (queue.needs[t] == 0)
            key_heap_push(&queue.ready, graph->urgency[t], t);
    }
    return queue;
}

static void queue_finish(Queue *queue, int task) {
    const TaskGraph *graph = queue->graph;
    for (int k = graph->start[task]; k < graph->start[task + 1]; k++)
        if (--queue->needs[graph->follower[k]] == 0)
            key_heap_push(&queue->ready, graph->urgency[graph->follower[k]], graph->follower[k]);
    queue->unfinished--;
}

/* A thread that leaves work in the queue wakes one more, which does the same. */
static void serve(Team *team, TaskFunction function, void *context) {
    Queue *queue = &team->queue;
    pthread_mutex_lock(&team->lock);
    while (queue->unfinished > 0 && !team->stopped) {
        if (queue->ready.count == 0) {
            pthread_cond_wait(&team->changed, &team->lock);
            continue;
        }
        const int task = key_heap_pop(&queue->ready).item;
        if (queue->ready.count > 0)
            pthread_cond_signal(&team->changed);
        pthread_mutex_unlock(&team->lock);
        const bool go_on = function(context, task, omp_get_thread_num());
        pthread_mutex_lock(&team->lock);
        team->stopped |= !go_on;
        queue_finish(queue, task);
    }
    pthread_cond_broadcast(&team->changed);
    pthread_mutex_unlock(&team->lock);
}

bool tasks_run(const TaskGraph *graph, int threads, void *work, TaskFunction function,
               void *context) {
    Team team = {.queue = queue_start(graph, work),
                 .lock = PTHREAD_MUTEX_INITIALIZER,
                 .changed = PTHREAD_COND_INITIALIZER};
#pragma omp parallel num_threads(threads)
    serve(&team, function, context);
    pthread_cond_destroy(&team.changed);
    pthread_mutex_destroy(&team.lock);
    return !team.stopped;
}

fcfv_status tasks_simulate(const TaskGraph *graph, const double *seconds, int cores, double *total,
                           fcfv_error *error) {
    Pool pool = {0};
    void *work = pool_allocate(&pool, (size_t)graph->tasks, TASK_BYTES);
    KeyHeap running = {NEW(&pool, Keyed, graph->tasks), 0}; /* the first to end is on top */
    const fcfv_status status = pool_check(&pool, error);
    *total = 0;
    if (status == FCFV_OK) {
        for (Queue queue = queue_start(graph, work); queue.unfinished > 0;) {
            while (running.count < cores && queue.ready.count > 0) {
                const int task = key_heap_pop(&queue.ready).item;
                key_heap_push(&running, -(*total + seconds[task]), task);
            }
            const Keyed ended = key_heap_pop(&running);
            *total = -ended.key;
            queue_finish(&queue, ended.item);
        }
    }
    pool_free(&pool);
    return status;
}
