/* Solvers in threads of the host's own, each with its OpenMP threads, on one shared mesh. */
#include <pthread.h>

#include "support/flows.h"
#include "support/meshes.h"
#include "support/support.h"

enum { SIDE = 6, CELLS = 6 * SIDE * SIDE * SIDE };

typedef struct {
    const fcfv_mesh *mesh;
    Flow flow;
    const char *restart;
    fcfv_status status;
    fcfv_error error;
    double velocity[3 * CELLS];
} Task;

static fcfv_status solve_and_save(Task *task, fcfv_solver **solver) {
    TRY(fcfv_solver_create(task->mesh, solver, &task->error));
    TRY(fcfv_solver_setup(*solver, flow_problem(&task->flow), &task->error));
    TRY(fcfv_solve(*solver, &task->error));
    fcfv_cell_field(*solver, FCFV_FIELD_VELOCITY, task->velocity);
    TRY(fcfv_write_restart(*solver, task->restart, &task->error));
    return fcfv_read_restart(*solver, task->restart, &task->error);
}

static void *run_task(void *context) {
    Task *task = context;
    fcfv_solver *solver = NULL;
    fcfv_set_threads(2);
    task->status = solve_and_save(task, &solver);
    fcfv_solver_free(solver);
    return NULL;
}

START_TEST(two_solvers_side_by_side_give_what_they_give_alone) {
    static Task alone[2], together[2];
    Mesh *mesh = unit_box(FCFV_TETRAHEDRON, SIDE, 0.1);
    pthread_t thread[2];
    for (int t = 0; t < 2; t++) {
        alone[t] = (Task){.mesh = mesh,
                          .flow = cavity_flow(t ? FCFV_SECOND_ORDER : FCFV_HYBRID, 20),
                          .restart = scratch_path(t ? "second" : "first")};
        alone[t].flow.problem.linear = _i ? FCFV_ITERATIVE : FCFV_DIRECT;
        together[t] = alone[t];
        run_task(&alone[t]);
    }
    for (int t = 0; t < 2; t++)
        ck_assert_int_eq(pthread_create(&thread[t], NULL, run_task, &together[t]), 0);
    for (int t = 0; t < 2; t++) {
        pthread_join(thread[t], NULL);
        ck_assert_msg(together[t].status == FCFV_OK, "%s", together[t].error.message);
        ck_assert_mem_eq(together[t].velocity, alone[t].velocity, sizeof alone[t].velocity);
    }
    fcfv_mesh_free(mesh);
}

void add_tests(TCase *tests) {
    tcase_add_loop_test(tests, two_solvers_side_by_side_give_what_they_give_alone, 0, 2);
}
