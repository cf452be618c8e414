#include "cli/results/remesh.h"

#include <dirent.h>
#include <string.h>
#include <strings.h>
#include <sys/stat.h>
#include <zlib.h>

#include "case/phrase.h"

/* Meshes of later rounds are NAME-refined1.msh, NAME-refined2.msh and so on. */
#define ROUND "-refined"
#define DIGITS "0123456789"
#define PLAIN "abcdefghijklmnopqrstuvwxyzABCDEFGHIJKLMNOPQRSTUVWXYZ" DIGITS "_-+./,:@="

/* Of the number of cells in one round. All the rounds then cost about twice the last. */
static const double GROWTH = 2;

bool wants_finer_mesh(const Results *results) {
    return record_has(&results->estimate, ESTIMATE_ACCURACY) && !results->met &&
           fcfv_has_error_bars(results->solver);
}

fcfv_status write_sizes(Results *results, const char *path, fcfv_error *error) {
    return fcfv_write_sizes(results->solver, GROWTH, results->spec->mesh.scale, path, error);
}

/* As one word of a POSIX shell, which no program takes for an option. */
static const char *shell_word(Pool *pool, const char *path) {
    const char *quote = path[strspn(path, PLAIN)] ? "'" : "";
    Phrase word = {.pool = pool};
    phrase_add(&word, "%s%s", quote, *path == '-' ? "./" : "");
    for (const char *c = path; *c; c++)
        phrase_add(&word, *c == '\'' ? "%c\\''" : "%c", *c);
    phrase_add(&word, "%s", quote);
    return phrase_text(&word);
}

static bool ends_with(const char *text, size_t length, const char *end) {
    return length > strlen(end) && strncasecmp(text + length - strlen(end), end, strlen(end)) == 0;
}

static bool exists(const char *path) {
    struct stat about;
    return lstat(path, &about) == 0;
}

/* By its content, since Fluent's meshes end in .msh too. A pipe cannot be read again. */
static bool is_from_gmsh(const char *path) {
    struct stat about;
    gzFile file = stat(path, &about) == 0 && S_ISREG(about.st_mode) ? gzopen(path, "rbe") : NULL;
    if (!file)
        return false;
    char first = '\0';
    gzread(file, &first, 1);
    gzclose(file);
    return first == '$';
}

/* The parts of a mesh's path. */
typedef struct {
    const char *folder; /* with its slash, or empty */
    const char *stem;   /* with the folder, but without the extensions and the round */
    bool is_gmsh;
} MeshName;

static MeshName split_name(Pool *pool, const char *path) {
    size_t length = strlen(path);
    while (ends_with(path, length, "/"))
        length--;
    const char *slash = memrchr(path, '/', length);
    MeshName name = {.folder = phrase_of(pool, "%.*s", slash ? (int)(slash + 1 - path) : 0, path)};
    length -= ends_with(path, length, ".gz") ? strlen(".gz") : 0;
    const char *dot = memrchr(path, '.', length);
    if (dot && dot > path + strlen(name.folder))
        length = (size_t)(dot - path);
    name.is_gmsh = is_from_gmsh(path);
    size_t letters = length;
    while (letters > 0 && strchr(DIGITS, path[letters - 1]))
        letters--;
    if (letters < length && ends_with(path, letters, ROUND))
        length = letters - strlen(ROUND);
    name.stem = phrase_of(pool, "%.*s", (int)length, path);
    return name;
}

/* The one of the mesh's name, or else the only one beside a mesh of Gmsh's, or NULL. */
static const char *find_geometry(Pool *pool, const MeshName *name) {
    const char *found = phrase_of(pool, "%s.geo", name->stem);
    if (exists(found))
        return found;
    DIR *entries = name->is_gmsh ? opendir(*name->folder ? name->folder : ".") : NULL;
    if (!entries)
        return NULL;
    int count = 0;
    for (const struct dirent *entry; count < 2 && (entry = readdir(entries));) {
        if (ends_with(entry->d_name, strlen(entry->d_name), ".geo")) {
            found = phrase_of(pool, "%s%s", name->folder, entry->d_name);
            count++;
        }
    }
    closedir(entries);
    return count == 1 ? found : NULL;
}

/* Gmsh would replace a file without asking. */
static const char *unused_name(Pool *pool, const MeshName *name) {
    for (int round = 1;; round++) {
        const char *path = phrase_of(pool, "%s" ROUND "%d.msh", name->stem, round);
        if (!exists(path))
            return path;
    }
}

/* Unlike progress_say, this never shortens a line. */
static void note(Progress *progress, const char *text) {
    progress_report(progress, &(fcfv_event){.kind = FCFV_EVENT_NOTE, .text = text});
}

static void advise_on_file(const Results *results, const char *folder, Progress *progress) {
    Pool *pool = &progress->pool;
    const MeshName name = split_name(pool, results->spec->mesh.file);
    const char *geometry = find_geometry(pool, &name), *mesh = unused_name(pool, &name);
    const char *lead = "to remesh with small cells where the error is, run";
    if (!geometry && name.is_gmsh)
        lead = "to remesh with small cells where the error is, run this with your own .geo file";
    else if (!geometry)
        lead = "refine the mesh where error_share is large in solution.vtu; or, if you have the "
               "geometry for Gmsh, run";
    note(progress, phrase_of(pool, "%s: gmsh -%d %s %s -o %s", lead, results->mesh_info.dimension,
                             geometry ? shell_word(pool, geometry) : "GEOMETRY.geo",
                             shell_word(pool, phrase_of(pool, "%s/" SIZES_FILE, folder)),
                             shell_word(pool, mesh)));
    note(progress, phrase_of(pool, "then solve again with: --set %s --restart %s",
                             shell_word(pool, phrase_of(pool, "mesh.file=%s", mesh)),
                             shell_word(pool, folder)));
}

static void advise_on_grid(const Results *results, const char *folder, Progress *progress) {
    const int dimension = results->mesh_info.dimension;
    Phrase size = {.pool = &progress->pool};
    for (int i = 0; i < dimension; i++)
        phrase_add(&size, "%s%.0f", i ? " " : "",
                   ceil(results->spec->mesh.grid.size[i] * pow(GROWTH, 1.0 / dimension)));
    note(progress, phrase_of(size.pool,
                             "%s/" SIZES_FILE " has better cell sizes for Gmsh, but this mesh is "
                             "generated; to refine all of it, solve again with: "
                             "--set 'mesh.size=%s' --restart %s",
                             folder, phrase_text(&size), shell_word(size.pool, folder)));
}

void advise_remeshing(const Results *results, const char *folder, Progress *progress) {
    if (wants_finer_mesh(results))
        (results->spec->mesh.file ? advise_on_file : advise_on_grid)(results, folder, progress);
}
