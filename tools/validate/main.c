/* usage: validate BUILD_FOLDER [CASE...], from the project's root. Prints a Markdown table. */
#include <stdio.h>
#include <stdlib.h>
#include <string.h>

#include "validate.h"

static const struct {
    const char *name;
    void (*run)(void);
} SERIES[] = {{"crosscheck", run_crosscheck},        {"orders", run_orders},
              {"refinement", run_refinement},        {"periodic", run_periodic},
              {"materials", run_materials},          {"power_law_3d", run_power_law_3d},
              {"heated_cavity", run_heated_cavities}};

static const char *name_of(int entry) {
    return entry < BENCHMARK_COUNT ? BENCHMARKS[entry].name : SERIES[entry - BENCHMARK_COUNT].name;
}

static int find_entry(const char *name) {
    for (int i = 0; i < BENCHMARK_COUNT + COUNT(SERIES); i++)
        if (strcmp(name_of(i), name) == 0)
            return i;
    fprintf(stderr, "there is no case '%s'; they are:\n", name);
    for (int i = 0; i < BENCHMARK_COUNT + COUNT(SERIES); i++)
        fprintf(stderr, "    %s\n", name_of(i));
    exit(2);
}

int main(int argc, char **argv) {
    if (argc < 2) {
        fprintf(stderr, "usage: validate BUILD_FOLDER [CASE...]\n");
        return 2;
    }
    start_table(argv[1]);
    for (int i = 0; i < (argc > 2 ? argc - 2 : BENCHMARK_COUNT + COUNT(SERIES)); i++) {
        const int entry = argc > 2 ? find_entry(argv[i + 2]) : i;
        if (entry < BENCHMARK_COUNT)
            run_case(&BENCHMARKS[entry], name_of(entry), (Settings){0});
        else
            SERIES[entry - BENCHMARK_COUNT].run();
    }
    if (count_misses())
        fprintf(stderr, "%d missed.\n", count_misses());
    return count_misses() > 0;
}
