/* The program: finds the command, and answers --help and --version. */
#include <string.h>

#include "base/numeric.h"
#include "case/spelling.h"
#include "cli/commands.h"
#include "cli/console.h"
#include "cli/interrupt.h"
#include "cli/launch.h"

#define SET_HELP                                                                                   \
    "  --set SECTION.KEY=VALUE  change or add a key of the case; may be repeated, as in\n"         \
    "                           --set fluid.density=998 --set \"boundary inlet.speed=2\"\n"
#define THREADS_HELP                                                                               \
    "  --threads N              use N threads; default: OMP_NUM_THREADS or all cores\n"
#define JSON_HELP "  --json                   print JSON instead of text\n"
#define SOLVE_HELP                                                                                 \
    "  -o, --output DIR         folder for the results; default: pipe.out for pipe.ini\n" SET_HELP \
    "  --restart DIR            start or resume from the results in DIR\n" THREADS_HELP            \
    "  -q, --quiet              print no progress or notes, but still print warnings\n"

typedef struct {
    const char *name;
    int (*run)(int argc, char **argv);
    const char *operands, *purpose, *details;
} Command;

static const Command COMMANDS[] = {
    {"run", command_run, "CASE", "solve a case, print a summary and write its results",
     SOLVE_HELP "\nWith scheme = auto in [model], steady results have error bars.\n"
                "Open report.html in DIR for pictures; summary.json there has every number.\n"
                "Ctrl-C stops the solve and saves a restart file.\n"},
    {"sweep", command_sweep, "CASE SECTION.KEY VALUE...",
     "run a case for each value, and write sweep.csv",
     SOLVE_HELP "\nEach value has its own folder in DIR. In a steady case, each starts from the\n"
                "solution of the one before.\n"
                "Example: fcfv sweep pipe.ini fluid.kinematic_viscosity 0.1 0.03 0.01\n"},
    {"check", command_check, "MESH|CASE", "show sizes, boundaries, problems and the memory needed",
     JSON_HELP SET_HELP THREADS_HELP},
    {"init", command_init, "MESH", "print a case file for a mesh",
     "Save it, then fill in the lines marked EDIT: fcfv init pipe.msh > pipe.ini\n"},
    {"lu", command_lu, "MATRIX.mtx", "factor and solve a Matrix Market system; show fill and times",
     JSON_HELP "  --double                 factor in double precision from the start\n" THREADS_HELP
               "\nThe matrix must be square and real. The right-hand side is random.\n"},
};

static void print_usage(FILE *stream) {
    fprintf(stream,
            "Usage: fcfv COMMAND ...\n"
            "Solves laminar incompressible flow on 2D, axisymmetric and 3D meshes. The flow\n"
            "may be steady or unsteady, and may have periodic boundaries, heat and species\n"
            "with buoyancy, a non-Newtonian viscosity and porous zones.\n\n");
    for (const Command *command = COMMANDS; command < COMMANDS + COUNT(COMMANDS); command++)
        fprintf(stream, "  fcfv %s %s\n      %s\n", command->name, command->operands,
                command->purpose);
    fprintf(stream, "  fcfv COMMAND --help, fcfv --version\n\n"
                    "Meshes may be Gmsh, SU2, OpenFOAM, Fluent, CGNS or UNV files.\n"
                    "Start with: fcfv init MESH > case.ini\n"
                    "The manual's case-file.md lists every section and key of a case.\n"
                    "Exit status: 0 done, 1 did not converge, 2 bad input or usage,\n"
                    "3 out of memory or could not write, 130 interrupted.\n");
}

static int print_help(const Command *command) {
    if (command)
        printf("Usage: fcfv %s %s [OPTION]...\n  %s\n\n%s", command->name, command->operands,
               command->purpose, command->details);
    else
        print_usage(stdout);
    return console_finish(FCFV_OK, NULL);
}

static const Command *find_command(const char *name) {
    for (int c = 0; c < COUNT(COMMANDS); c++)
        if (strcmp(COMMANDS[c].name, name) == 0)
            return &COMMANDS[c];
    return NULL;
}

static bool asks_for_help(int argc, char **argv) {
    for (int a = 1; a < argc && strcmp(argv[a], "--") != 0; a++)
        if (strcmp(argv[a], "--help") == 0 || strcmp(argv[a], "-h") == 0)
            return true;
    return false;
}

static int refuse_command(const char *name) {
    Nearest nearest = {.typed = name};
    for (int c = 0; c < COUNT(COMMANDS); c++)
        nearest_offer(&nearest, COMMANDS[c].name);
    nearest_offer(&nearest, "--version");
    console_print(stderr, "fcfv: unknown command '%.100s'%s\n\n", name, nearest_hint(&nearest));
    print_usage(stderr);
    return EXIT_BAD_INPUT;
}

__attribute__((section(".preinit_array"),
               used)) static void (*const BEFORE_LIBRARIES)(int, char **, char **) = launch_begin;

int main(int argc, char **argv) {
    launch_finish();
    interrupt_install();
    if (argc < 2) {
        print_usage(stderr);
        return EXIT_BAD_INPUT;
    }
    if (strcmp(argv[1], "--version") == 0) {
        printf("fcfv %s\n", fcfv_version());
        return console_finish(FCFV_OK, NULL);
    }
    if (strcmp(argv[1], "help") == 0)
        return print_help(argc > 2 ? find_command(argv[2]) : NULL);
    const Command *command = find_command(argv[1]);
    if (asks_for_help(argc, argv))
        return print_help(command);
    return command ? command->run(argc - 1, argv + 1) : refuse_command(argv[1]);
}
