/* Finds the files of a polyMesh in an OpenFOAM case.
 *
 * A mesh lies in CASE/INSTANCE/polyMesh, or CASE/INSTANCE/REGION/polyMesh, where the instance is
 * `constant` or a time. A time holds only the files that changed then, so each file comes from the
 * latest instance that has it. */
#include <dirent.h>
#include <stdlib.h>
#include <string.h>

#include "base/format.h"
#include "formats/foam/foam.h"

typedef struct {
    char text[PATH_MAX];
} Path;

typedef struct {
    char name[NAME_MAX + 1]; /* empty if there is none */
    double time;             /* `constant` comes before every time */
} Instance;

typedef struct {
    Path root;
    char region[NAME_MAX + 2]; /* with a slash before it, or empty */
} FoamCase;

static Path joined(const char *folder, const char *name) {
    Path path;
    format_text(path.text, sizeof path.text, "%s/%s", folder, name);
    return path;
}

static Instance instance_named(const char *name) {
    Instance instance = {.time = -INFINITY};
    Scanner scanner = {name, name, name, name + strlen(name), false};
    if (strcmp(name, "constant") == 0 ||
        (scan_double(&scanner, &instance.time) && scan_left(&scanner) == 0))
        format_text(instance.name, sizeof instance.name, "%s", name);
    return instance;
}

static Path mesh_folder(const FoamCase *in, const Instance *instance) {
    Path path;
    format_text(path.text, sizeof path.text, "%s/%s%s/polyMesh", in->root.text, instance->name,
                in->region);
    return path;
}

static bool has_cells(const char *folder) {
    return foam_has_file(folder, "faces") || foam_has_file(folder, "owner");
}

/* Two names for one time, such as 1 and 1.0, are told apart by their spelling. */
static bool is_later(const Instance *a, const Instance *b) {
    return a->time > b->time || (a->time == b->time && strcmp(a->name, b->name) > 0);
}

/* The latest instance, up to a time, whose mesh has the file; for NULL, whose mesh has cells. */
static Instance latest_with(const FoamCase *in, const char *file, double until) {
    Instance latest = {.time = -INFINITY};
    DIR *folder = opendir(in->root.text);
    for (const struct dirent *entry; folder && (entry = readdir(folder));) {
        const Instance instance = instance_named(entry->d_name);
        if (!*instance.name || instance.time > until || !is_later(&instance, &latest))
            continue;
        const Path mesh = mesh_folder(in, &instance);
        if (file ? foam_has_file(mesh.text, file) : has_cells(mesh.text))
            latest = instance;
    }
    if (folder)
        closedir(folder);
    return latest;
}

/* ---- Regions and processors ---- */

/* The subfolders that hold a mesh: how many, and the first by name. */
typedef struct {
    int count;
    char first[NAME_MAX + 1];
} Parts;

static Parts find_parts(const char *path, const char *prefix, const char *mesh) {
    Parts parts = {0};
    DIR *folder = opendir(path);
    for (const struct dirent *entry; folder && (entry = readdir(folder));) {
        const char *name = entry->d_name;
        if (*name == '.' || strncmp(name, prefix, strlen(prefix)) != 0 ||
            *instance_named(name).name || !has_cells(joined(joined(path, name).text, mesh).text))
            continue;
        if (parts.count++ == 0 || strcmp(name, parts.first) < 0)
            format_text(parts.first, sizeof parts.first, "%s", name);
    }
    if (folder)
        closedir(folder);
    return parts;
}

static Parts find_regions(const char *instance) {
    return find_parts(instance, "", "polyMesh");
}

static Parts find_processors(const char *root) {
    return find_parts(root, "processor", "constant/polyMesh");
}

#define RECONSTRUCT "run reconstructParMesh -constant (in newer versions, reconstructPar -constant)"

static fcfv_status explain_missing_mesh(const char *folder, fcfv_error *error) {
    const Path constant = joined(folder, "constant");
    for (const char *const *in = (const char *const[]){constant.text, folder, NULL}; *in; in++) {
        const Parts regions = find_regions(*in);
        if (regions.count > 0)
            return FAIL(error, FCFV_BAD_INPUT,
                        "%s: is a multi-region OpenFOAM case, with %d mesh%s; give the folder of "
                        "the fluid's region, such as %s/%s",
                        folder, regions.count, regions.count > 1 ? "es" : "", *in, regions.first);
    }
    const Parts processors = find_processors(folder);
    if (processors.count > 0)
        return FAIL(error, FCFV_BAD_INPUT,
                    "%s: is a decomposed OpenFOAM case, whose mesh is in pieces in %s and the "
                    "like; " RECONSTRUCT " there to join them",
                    folder, processors.first);
    if (foam_has_file(folder, "system/blockMeshDict") || foam_has_file(folder, "blockMeshDict") ||
        foam_has_file(folder, "constant/polyMesh/blockMeshDict"))
        return FAIL(error, FCFV_BAD_INPUT,
                    "%s: has a blockMeshDict but no mesh in "
                    "constant/polyMesh; run blockMesh, and give the case's folder",
                    folder);
    return FAIL(error, FCFV_BAD_INPUT,
                "%s: is a folder with no OpenFOAM mesh in it, in polyMesh or "
                "in constant/polyMesh; give a mesh file, or the polyMesh folder of one region",
                folder);
}

/* A parallel run of snappyHexMesh leaves its mesh with the processors: at a later time, or in place
 * of the background mesh, and then with a file of refinement levels. */
static bool processors_are_ahead(const FoamCase *in, const Instance *used, const char *processor) {
    const FoamCase part = {.root = joined(in->root.text, processor)};
    const Instance theirs = latest_with(&part, NULL, INFINITY);
    return theirs.time > used->time ||
           (foam_has_file(mesh_folder(&part, &theirs).text, "cellLevel") &&
            !foam_has_file(mesh_folder(in, used).text, "cellLevel"));
}

/* Says so if the case holds another mesh that is more likely the one that was meant. */
static fcfv_status doubt_choice(const FoamCase *in, const Instance *cells, double until,
                                Draft *draft, fcfv_error *error) {
    const Instance last = latest_with(in, "points", INFINITY);
    if (last.time > until)
        return draft_doubt(draft, error,
                           "the case has a later mesh, in %s%s/polyMesh, which is not used; to "
                           "use it, give %s",
                           last.name, in->region, *in->region ? "that" : "the case's folder");
    if (*in->region)
        return FCFV_OK;
    const Parts processors = find_processors(in->root.text);
    if (processors.count > 0 && processors_are_ahead(in, cells, processors.first))
        return draft_doubt(
            draft, error,
            "the case has a later mesh, in pieces in %s and the like, which is not used; to use "
            "it, " RECONSTRUCT,
            processors.first);
    const Parts regions = find_regions(joined(in->root.text, "constant").text);
    if (regions.count == 0)
        return FCFV_OK;
    return draft_doubt(draft, error,
                       "the case has regions, but the mesh of the whole is used, and all of it is "
                       "fluid; for one region give its folder, such as constant/%s",
                       regions.first);
}

/* ---- The choice ---- */

static void set_folder(char folder[PATH_MAX], const char *path) {
    format_text(folder, PATH_MAX, "%s", path);
}

/* The mesh as it is at a time. */
static fcfv_status choose_at(const FoamCase *in, const Instance *cells, double time,
                             FoamFolders *folders, Draft *draft, fcfv_error *error) {
    Instance points = latest_with(in, "points", time), patches = latest_with(in, "boundary", time);
    points = is_later(&points, cells) ? points : *cells;
    patches = is_later(&patches, cells) ? patches : *cells;
    set_folder(folders->cells, mesh_folder(in, cells).text);
    set_folder(folders->points, mesh_folder(in, &points).text);
    set_folder(folders->patches, mesh_folder(in, &patches).text);
    if (is_later(&points, cells))
        TRY(draft_note(draft, error,
                       "the mesh is that of %s%s/polyMesh, with the points of time %s", cells->name,
                       in->region, points.name));
    else if (isfinite(cells->time))
        TRY(draft_note(draft, error, "the mesh is the case's latest, in %s%s/polyMesh", cells->name,
                       in->region));
    return doubt_choice(in, cells, time, draft, error);
}

/* Takes the last name off a path. */
static const char *take_last(char *path) {
    char *slash = strrchr(path, '/');
    if (!slash)
        return "";
    *slash = '\0';
    return slash + 1;
}

/* The instance that a polyMesh folder belongs to, if it stands in a case. */
static Instance find_case_of(const char *folder, FoamCase *in) {
    char *path = in->root.text;
    if (!realpath(folder, path) || strcmp(take_last(path), "polyMesh") != 0)
        return instance_named("");
    const char *parent = take_last(path);
    if (*instance_named(parent).name)
        return instance_named(parent);
    format_text(in->region, sizeof in->region, "/%s", parent);
    return instance_named(take_last(path));
}

/* A polyMesh that the user named is taken as it is, with earlier cells if it only moves them. */
static fcfv_status choose_named(const char *folder, FoamFolders *folders, Draft *draft,
                                fcfv_error *error) {
    FoamCase in = {0};
    const Instance named = find_case_of(folder, &in);
    set_folder(folders->cells, folder);
    set_folder(folders->points, folder);
    set_folder(folders->patches, folder);
    /* Folders of separate meshes may be numbered too, but are not beside a `constant`. */
    if (!*named.name || !foam_has_file(in.root.text, "constant"))
        return FCFV_OK;
    const Instance cells = latest_with(&in, NULL, named.time);
    if (has_cells(folder) || !*cells.name)
        return doubt_choice(&in, &named, named.time, draft, error);
    return choose_at(&in, &cells, named.time, folders, draft, error);
}

fcfv_status foam_find_folders(const char *given, FoamFolders *folders, Draft *draft,
                              fcfv_error *error) {
    int length = (int)strnlen(given, PATH_MAX);
    while (length > 1 && given[length - 1] == '/')
        length--;
    FoamCase in = {0};
    format_text(in.root.text, sizeof in.root.text, "%.*s", length, given);
    const Path inner = joined(in.root.text, "polyMesh");
    const Instance cells = latest_with(&in, NULL, INFINITY);
    const char *const places[] = {in.root.text, inner.text};
    for (int i = 0; i < COUNT(places); i++)
        if (has_cells(places[i]) || (!*cells.name && foam_has_file(places[i], "points")))
            return choose_named(places[i], folders, draft, error);
    return *cells.name ? choose_at(&in, &cells, INFINITY, folders, draft, error)
                       : explain_missing_mesh(in.root.text, error);
}
