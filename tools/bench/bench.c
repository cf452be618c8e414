/* bench MESH_FOLDER WORD...: each word is a case, such as cavity3 or sphere2, or a solver. */
#include "bench.h"

#include <stdlib.h>
#include <string.h>
#include <sys/mman.h>
#include <sys/wait.h>
#include <unistd.h>

const char *const SOLVER_NAMES[SOLVERS] = {"mixed",    "double", "mixed-1",
                                           "double-1", "mumps",  "umfpack"};

/* The parent never starts a thread, which makes forking safe. */
static bool in_child(void (*work)(Case *, SolverKind), Case *flow, SolverKind kind,
                     const char *what) {
    fprintf(stderr, "%s: %s\n", flow->name, what);
    const pid_t child = fork();
    if (child == 0) {
        work(flow, kind);
        exit(EXIT_SUCCESS);
    }
    int status = 0;
    if (child > 0 && waitpid(child, &status, 0) == child && status == 0)
        return true;
    fprintf(stderr, "%s: %s failed\n", flow->name, what);
    return false;
}

static bool measure_solver(Case *flow, SolverKind kind) {
    if (kind == UMFPACK && flow->sphere && flow->level >= 3) {
        fprintf(stderr, "%s: umfpack is skipped, as it would take minutes\n", flow->name);
        return true;
    }
    const bool done = in_child(kind == MUMPS     ? measure_mumps
                               : kind == UMFPACK ? measure_umfpack
                                                 : measure_ours,
                               flow, kind, SOLVER_NAMES[kind]);
    if (!done)
        flow->measure[kind] = (Measure){0};
    return done;
}

static bool measure_case(Case *flow, const bool *chosen) {
    flow->jacobian = tmpfile();
    flow->metis_order = tmpfile();
    if (!flow->jacobian || !flow->metis_order) {
        perror("bench: cannot make a temporary file");
        return false;
    }
    bool done = true;
    const int runs = races_plain_newton(flow) ? REPEATS : 1;
    for (int run = 0; run < runs && done; run++)
        done = in_child(measure_whole_run, flow, 0, "whole run");
    if (done && races_plain_newton(flow) && chosen[MUMPS])
        done = in_child(count_plain_steps, flow, 0, "plain Newton");
    done = done && in_child(measure_orderings, flow, 0, "orderings") &&
           in_child(measure_gemm, flow, 0, "GEMM");
    const bool prepared = done;
    for (SolverKind kind = 0; prepared && kind < SOLVERS; kind++)
        done &= !chosen[kind] || measure_solver(flow, kind);
    fclose(flow->jacobian);
    fclose(flow->metis_order);
    return done;
}

static bool choose_solver(const char *word, bool *chosen) {
    for (SolverKind kind = 0; kind < SOLVERS; kind++)
        if (strcmp(word, SOLVER_NAMES[kind]) == 0)
            return chosen[kind] = true;
    return false;
}

static bool name_case(const char *word, Case *flow) {
    flow->name = word;
    flow->sphere = strncmp(word, "sphere", 6) == 0;
    if ((!flow->sphere && strncmp(word, "cavity", 6) != 0) || strlen(word) != 7)
        return false;
    flow->level = word[6] - '0';
    return flow->level >= 1 && flow->level <= 5;
}

int main(int argc, char **argv) {
    Case *flows = mmap(NULL, (size_t)argc * sizeof(Case), PROT_READ | PROT_WRITE,
                       MAP_SHARED | MAP_ANONYMOUS, -1, 0);
    if (flows == MAP_FAILED) {
        perror("bench");
        return EXIT_FAILURE;
    }
    bool chosen[SOLVERS] = {0}, known = true;
    int count = 0;
    for (int a = 2; a < argc && known; a++) {
        flows[count].mesh_folder = argv[1];
        known = choose_solver(argv[a], chosen) || name_case(argv[a], &flows[count++]);
    }
    if (!known || count == 0) {
        fprintf(stderr, "Usage: make bench [CASES=...] [SOLVERS=...]\n"
                        "  cases:   cavity1 to cavity5, sphere1 to sphere5\n"
                        "  solvers: mixed double mixed-1 double-1 mumps umfpack\n");
        return 2;
    }
    bool done = true;
    for (int c = 0; c < count; c++)
        done &= measure_case(&flows[c], chosen);
    print_tables(flows, count);
    print_targets(flows, count);
    return done ? EXIT_SUCCESS : EXIT_FAILURE;
}
