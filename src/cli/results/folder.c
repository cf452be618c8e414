#include "cli/results/folder.h"

#include <dirent.h>
#include <errno.h>
#include <fcntl.h>
#include <string.h>
#include <sys/file.h>
#include <sys/stat.h>
#include <unistd.h>

#include "base/output.h"

#define STAGING_FOLDER ".fcfv-new"
#define LIST_FILE ".fcfv-files"

enum { MAX_LIST_BYTES = 1 << 20 };

/* The files that a run wrote in a folder, in the order of their writing. */
typedef struct {
    int count;
    const char **name;
} Listing;

static fcfv_status cannot(const Folder *folder, const char *action, fcfv_error *error) {
    return FAIL(error, FCFV_WRITE_FAILED, "%s: cannot %s: %s; choose another folder with -o",
                folder->path, action, strerror(errno));
}

static int open_inside(int parent, const char *name) {
    return openat(parent, name, O_RDONLY | O_DIRECTORY | O_NOFOLLOW | O_CLOEXEC);
}

static void close_if_open(int descriptor) {
    if (descriptor >= 0)
        close(descriptor);
}

static bool exists(int place, const char *name) {
    struct stat about;
    return fstatat(place, name, &about, AT_SYMLINK_NOFOLLOW) == 0;
}

/* Only plain, visible names count, so that an edited list cannot reach outside the folder. */
static Listing read_listing(Pool *pool, int place) {
    struct stat about;
    Listing listing = {0};
    const int file = openat(place, LIST_FILE, O_RDONLY | O_NOFOLLOW | O_NONBLOCK | O_CLOEXEC);
    if (file >= 0 && fstat(file, &about) == 0 && about.st_size <= MAX_LIST_BYTES) {
        char *text = NEW(pool, char, about.st_size + 1);
        listing.name = NEW(pool, const char *, about.st_size);
        if (text && listing.name && read(file, text, (size_t)about.st_size) > 0)
            for (char *name; (name = strsep(&text, "\n"));)
                if (*name && *name != '.' && !strchr(name, '/'))
                    listing.name[listing.count++] = name;
    }
    close_if_open(file);
    return listing;
}

static bool is_listed(Listing listing, const char *name) {
    for (int n = 0; n < listing.count; n++)
        if (strcmp(listing.name[n], name) == 0)
            return true;
    return false;
}

static bool holds(int place, Listing listing, const char *name) {
    return is_listed(listing, name) && exists(place, name);
}

/* What an unsteady run wrote is worth keeping even if it did not end. */
static bool holds_series(int place, Listing listing) {
    return holds(place, listing, HISTORY_FILE) && holds(place, listing, RESTART_FILE);
}

static void remove_listed(int place, Listing listing) {
    for (int n = listing.count - 1; n >= 0; n--)
        unlinkat(place, listing.name[n], 0);
}

static void remove_staging(int own) {
    const int staging = open_inside(own, STAGING_FOLDER);
    DIR *entries = staging >= 0 ? fdopendir(staging) : NULL;
    if (!entries) {
        close_if_open(staging);
        return;
    }
    for (const struct dirent *entry; (entry = readdir(entries));)
        unlinkat(staging, entry->d_name, 0);
    closedir(entries);
    unlinkat(own, STAGING_FOLDER, AT_REMOVEDIR);
}

static fcfv_status create(Folder *folder, fcfv_error *error) {
    char *path = pool_string(&folder->pool, folder->path, strlen(folder->path));
    TRY(pool_check(&folder->pool, error));
    for (char *slash = path; (slash = strchr(slash + 1, '/')) && slash[1]; *slash = '/') {
        *slash = '\0';
        mkdir(path, 0777);
    }
    folder->created = mkdir(path, 0777) == 0;
    return folder->created || errno == EEXIST ? FCFV_OK
                                              : cannot(folder, "create the output folder", error);
}

fcfv_status folder_open(Folder *folder, const char *path, fcfv_error *error) {
    *folder = (Folder){.path = path, .own = -1, .staging = -1, .staged.pool = &folder->pool};
    TRY(create(folder, error));
    folder->own = open(path, O_RDONLY | O_DIRECTORY | O_CLOEXEC);
    if (folder->own < 0)
        return cannot(folder, "open the output folder", error);
    /* Where the file system has no locks, the run goes ahead without one. */
    if (flock(folder->own, LOCK_EX | LOCK_NB) != 0 && errno == EWOULDBLOCK)
        return FAIL(error, FCFV_WRITE_FAILED,
                    "%s: another run is writing there; wait, or choose another folder with -o",
                    path);
    remove_staging(folder->own); /* of a run that was killed */
    if (mkdirat(folder->own, STAGING_FOLDER, 0777) == 0)
        folder->staging = open_inside(folder->own, STAGING_FOLDER);
    return folder->staging >= 0 ? FCFV_OK : cannot(folder, "write in the output folder", error);
}

static bool is_foreign(Pool *pool, int place, const char *name) {
    struct stat about;
    if (fstatat(place, name, &about, AT_SYMLINK_NOFOLLOW) != 0)
        return false;
    Pool listing = {0};
    const bool ours = !S_ISDIR(about.st_mode) && is_listed(read_listing(&listing, place), name);
    pool->refused |= listing.refused;
    pool_free(&listing);
    return !ours;
}

fcfv_status folder_check_room(Folder *folder, const char *name, fcfv_error *error) {
    const int previous = open_inside(folder->own, PREVIOUS_FOLDER);
    const char *blocker = NULL;
    if (is_foreign(&folder->pool, folder->own, name))
        blocker = name;
    else if (previous < 0 && exists(folder->own, PREVIOUS_FOLDER))
        blocker = PREVIOUS_FOLDER;
    else if (is_foreign(&folder->pool, previous, name))
        blocker = phrase_of(&folder->pool, PREVIOUS_FOLDER "/%s", name);
    close_if_open(previous);
    TRY(pool_check(&folder->pool, error));
    if (blocker)
        return FAIL(error, FCFV_WRITE_FAILED,
                    "%s/%s is in the way, and no run in this folder wrote it; move it, or choose "
                    "another folder with -o",
                    folder->path, blocker);
    return FCFV_OK;
}

static fcfv_status add_to_listing(Folder *folder, const char *name, fcfv_error *error) {
    Pool scratch = {0};
    const bool listed = is_listed(read_listing(&scratch, folder->own), name);
    pool_free(&scratch);
    if (listed)
        return FCFV_OK;
    const int file = openat(folder->own, LIST_FILE, O_WRONLY | O_APPEND | O_NOFOLLOW | O_CLOEXEC);
    const bool added = file >= 0 && dprintf(file, "%s\n", name) > 0;
    const fcfv_status status = added ? FCFV_OK : cannot(folder, "list a new result", error);
    close_if_open(file);
    return status;
}

fcfv_status folder_stage(Folder *folder, const char *name, const char **path, fcfv_error *error) {
    TRY(folder_check_room(folder, name, error));
    if (folder->live) {
        *path = phrase_of(&folder->pool, "%s/%s", folder->path, name);
        TRY(pool_check(&folder->pool, error));
        return add_to_listing(folder, name, error);
    }
    phrase_add(&folder->staged, "%s\n", name);
    *path = phrase_of(&folder->pool, "%s/" STAGING_FOLDER "/%s", folder->path, name);
    return pool_check(&folder->pool, error);
}

/* With a hard link the file is in both places; a disk that has none must do with a move. */
static bool share(int from, int to, const char *name) {
    if (linkat(from, name, to, name, 0) == 0 || errno == ENOENT)
        return true;
    return errno != EEXIST && errno != ENOSPC && errno != EDQUOT &&
           renameat(from, name, to, name) == 0;
}

static fcfv_status archive(Folder *folder, Listing earlier, int previous, Listing oldest,
                           fcfv_error *error) {
    remove_listed(previous, oldest);
    unlinkat(previous, LIST_FILE, 0);
    bool shared = previous >= 0 && share(folder->own, previous, LIST_FILE);
    for (int n = 0; shared && n < earlier.count; n++)
        shared = share(folder->own, previous, earlier.name[n]);
    return shared ? FCFV_OK : cannot(folder, "set the earlier results aside", error);
}

static fcfv_status exchange(Folder *folder, int previous, fcfv_error *error) {
    const int own = folder->own;
    const Listing earlier = read_listing(&folder->pool, own);
    const Listing oldest = read_listing(&folder->pool, previous);
    const Listing staged = read_listing(&folder->pool, folder->staging);
    TRY(pool_check(&folder->pool, error));
    /* A solution without its summary is the remains of a kill, if `previous` is whole. */
    const bool archived =
        holds_series(own, earlier) ||
        (holds(own, earlier, SOLUTION_FILE) &&
         (holds(own, earlier, SUMMARY_FILE) || !holds(previous, oldest, SUMMARY_FILE)));
    if (archived)
        TRY(archive(folder, earlier, previous, oldest, error));

    remove_listed(own, earlier);
    bool moved = renameat(folder->staging, LIST_FILE, own, LIST_FILE) == 0;
    for (int n = 0; moved && n < staged.count; n++)
        moved = renameat(folder->staging, staged.name[n], own, staged.name[n]) == 0;
    if (!moved)
        return cannot(folder, "move the new results in", error);

    if (is_listed(staged, SOLUTION_FILE)) {
        remove_listed(previous, archived ? earlier : oldest);
        unlinkat(previous, LIST_FILE, 0);
    }
    folder->has_previous = exists(previous, LIST_FILE);
    return FCFV_OK;
}

/* The restart file of an interrupted run outlives a run that fails. */
static bool keep_restart(Folder *folder) {
    const Listing earlier = read_listing(&folder->pool, folder->own);
    return !folder->series && holds(folder->own, earlier, RESTART_FILE) &&
           !is_listed(earlier, SOLUTION_FILE) && !exists(folder->staging, RESTART_FILE) &&
           share(folder->own, folder->staging, RESTART_FILE);
}

static fcfv_status write_listing(Folder *folder, fcfv_error *error) {
    Output output;
    const char *path = phrase_of(&folder->pool, "%s/" STAGING_FOLDER "/" LIST_FILE, folder->path);
    TRY(pool_check(&folder->pool, error));
    TRY(output_open(&output, path, error));
    if (keep_restart(folder))
        fputs(RESTART_FILE "\n", output.file);
    fputs(phrase_text(&folder->staged), output.file);
    return output_close(&output, FCFV_OK, error);
}

fcfv_status folder_commit(Folder *folder, fcfv_error *error) {
    if (folder->live)
        return FCFV_OK;
    TRY(write_listing(folder, error));
    if (exists(folder->own, SOLUTION_FILE) || exists(folder->own, HISTORY_FILE))
        mkdirat(folder->own, PREVIOUS_FOLDER, 0777);
    const int previous = open_inside(folder->own, PREVIOUS_FOLDER);
    const fcfv_status status = exchange(folder, previous, error);
    close_if_open(previous);
    unlinkat(folder->own, PREVIOUS_FOLDER, AT_REMOVEDIR); /* if it is empty */
    return status;
}

fcfv_status folder_go_live(Folder *folder, fcfv_error *error) {
    folder->series = true;
    TRY(folder_commit(folder, error));
    folder->live = true;
    return FCFV_OK;
}

void folder_close(Folder *folder) {
    if (folder->staging >= 0)
        remove_staging(folder->own);
    if (folder->created)
        rmdir(folder->path); /* if it is empty */
    close_if_open(folder->staging);
    close_if_open(folder->own);
    pool_free(&folder->pool);
}
