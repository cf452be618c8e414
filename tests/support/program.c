#include "support/program.h"

#include <fcntl.h>
#include <limits.h>
#include <stdio.h>
#include <stdlib.h>
#include <sys/wait.h>
#include <unistd.h>

static json_t *documents;

static bool redirect(int descriptor, const char *name) {
    const int file = open(name, O_WRONLY | O_APPEND);
    return file >= 0 && dup2(file, descriptor) >= 0;
}

static bool impose(int resource, rlim_t limit) {
    return limit == 0 || setrlimit(resource, &(struct rlimit){limit, limit}) == 0;
}

pid_t program_start(const char *const *arguments, Limits limits) {
    char program[PATH_MAX];
    const char *folder = scratch_path("");
    ck_assert_ptr_nonnull(realpath(BUILD_FOLDER "/fcfv", program));
    scratch_text(".stdout", "");
    scratch_text(".stderr", "");
    setenv("OMP_NUM_THREADS", "1", true); /* more only wait for each other on such small meshes */
    const pid_t child = fork();
    if (child == 0) {
        if (chdir(folder) == 0 && redirect(STDOUT_FILENO, ".stdout") &&
            redirect(STDERR_FILENO, ".stderr") && impose(RLIMIT_FSIZE, limits.file_bytes) &&
            impose(RLIMIT_AS, limits.memory_bytes))
            execv(program, (char *const *)arguments);
        _exit(127);
    }
    ck_assert_int_gt(child, 0);
    return child;
}

Outcome program_wait(pid_t program) {
    int status;
    ck_assert_int_eq(waitpid(program, &status, 0), program);
    return (Outcome){WIFEXITED(status) ? WEXITSTATUS(status) : -WTERMSIG(status),
                     scratch_contents(".stdout"), scratch_contents(".stderr")};
}

Outcome succeeds(Outcome outcome) {
    return fails(outcome, 0, "");
}

Outcome fails(Outcome outcome, int status, const char *words) {
    const size_t length = strlen(outcome.err);
    const char *ending = outcome.err + (length > 1500 ? length - 1500 : 0);
    ck_assert_msg(outcome.status == status && strstr(outcome.err, words),
                  "expected status %d and \"%s\", got %d and: %s", status, words, outcome.status,
                  ending);
    return outcome;
}

json_t *parsed_json(const char *text) {
    json_error_t error;
    json_t *document = json_loads(text, JSON_REJECT_DUPLICATES, &error);
    ck_assert_msg(document, "bad JSON: %s", error.text);
    if (!documents)
        documents = json_array();
    json_array_append_new(documents, document);
    return document;
}

json_t *summary_in(const char *folder) {
    char name[PATH_MAX];
    snprintf(name, sizeof name, "%s/summary.json", folder);
    return parsed_json(scratch_contents(name));
}

json_t *json_at(json_t *root, const char *path) {
    while (root && *path) {
        const size_t length = strcspn(path, "/");
        root = json_is_array(root) ? json_array_get(root, strtoul(path, NULL, 10))
                                   : json_object_getn(root, path, length);
        path += length + (path[length] == '/');
    }
    return root;
}

double number_at(json_t *root, const char *path) {
    const json_t *member = json_at(root, path);
    ck_assert_msg(json_is_number(member), "no number at %s", path);
    return json_number_value(member);
}

bool scratch_has(const char *name) {
    return access(scratch_path(name), F_OK) == 0;
}

const char *scratch_contents(const char *name) {
    return file_contents(scratch_path(name), NULL);
}

const char *scheme_setting(int scheme) {
    static const char *const settings[SCHEMES] = {"model.scheme=hybrid", "model.scheme=original",
                                                  "model.scheme=second-order"};
    return settings[scheme];
}

enum { SIDE = 4, ROW = SIDE + 1, ALL_GROUP = 5 };

static void write_square_elements(FILE *file, const Squares *squares, int first_node, int tag) {
    static const int start[4] = {0, SIDE, 0, SIDE * ROW}, step[4] = {ROW, ROW, 1, 1};
    for (int side = 0; side < 4; side++)
        for (int i = 0; i < SIDE; i++) {
            const int a = first_node + start[side] + i * step[side], b = a + step[side];
            const int corner = first_node + side * ROW + i;
            if (squares->side[side])
                fprintf(file, "%d 1 2 %d %d %d %d\n", ++tag, side + 1, side + 1, a, b);
            if (squares->all)
                fprintf(file, "%d 1 2 %d %d %d %d\n", ++tag, ALL_GROUP, side + 1, a, b);
            fprintf(file, "%d 3 2 9 1 %d %d %d %d\n", ++tag, corner, corner + 1, corner + ROW + 1,
                    corner + ROW);
        }
}

const char *scratch_squares(const char *name, Squares squares) {
    const int count = 1 + squares.extra_squares;
    int groups = squares.all != NULL, elements = SIDE * SIDE + (squares.all ? 4 * SIDE : 0);
    for (int side = 0; side < 4; side++) {
        groups += squares.side[side] != NULL;
        elements += squares.side[side] ? SIDE : 0;
    }
    FILE *file = fopen(scratch_path(name), "w");
    ck_assert_ptr_nonnull(file);
    fprintf(file, "$MeshFormat\n2.2 0 8\n$EndMeshFormat\n$PhysicalNames\n%d\n", groups);
    for (int group = 1; group <= ALL_GROUP; group++) {
        const char *label = group == ALL_GROUP ? squares.all : squares.side[group - 1];
        if (label)
            fprintf(file, "1 %d \"%s\"\n", group, label);
    }
    fprintf(file, "$EndPhysicalNames\n$Nodes\n%d\n", count * ROW * ROW);
    for (int node = 0; node < count * ROW * ROW; node++) {
        const int square = node / (ROW * ROW), i = node % ROW, j = node / ROW % ROW;
        fprintf(file, squares.in_xz ? "%d %g 7 %g\n" : "%d %g %g 0\n", node + 1,
                2.0 * square + (double)i / SIDE, (double)j / SIDE);
    }
    fprintf(file, "$EndNodes\n$Elements\n%d\n", count * elements);
    for (int square = 0; square < count; square++)
        write_square_elements(file, &squares, 1 + square * ROW * ROW, square * elements);
    fprintf(file, "$EndElements\n");
    fclose(file);
    return scratch_path(name);
}
