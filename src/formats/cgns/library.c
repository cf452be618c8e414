/* The only file that calls the CGNS library, and it runs only in the child process. Its `cgio_`
 * calls read any version of the format. Those used here take no cgsize_t, whose width depends on
 * how the library was built, so no header is needed. Memory is freed when the process ends. */
#include <dlfcn.h>
#include <errno.h>
#include <limits.h>
#include <stdlib.h>
#include <string.h>
#include <sys/time.h>
#include <unistd.h>

#include "formats/cgns/tree.h"

enum { READ_ONLY = 0, ANY_FILE_TYPE = 0, ADF_FILE = 1, MESSAGE_BYTES = 256 };
/* Deflate packs at most 1032 to 1, so no sound file holds more than this many times its size. */
enum { BEST_PACKING = 1032 };
/* A call that takes this much processor time is caught in a loop of a damaged file. */
enum { STALL_SECONDS = 5, SLOWEST_BYTES_A_SECOND = 1000000 };

typedef struct {
    int (*open_file)(const char *path, int mode, int type, int *file);
    int (*get_file_type)(int file, int *type);
    int (*get_root_id)(int file, double *id);
    int (*number_children)(int file, double id, int *count);
    int (*children_ids)(int file, double id, int first, int most, int *count, double *ids);
    int (*get_name)(int file, double id, char *name);
    int (*get_label)(int file, double id, char *label);
    int (*is_link)(int file, double id, int *length);
    int (*get_data_type)(int file, double id, char *type);
    int (*get_data_size)(int file, double id, int64_t *bytes);
    int (*read_all_data_type)(int file, double id, const char *type, void *data);
    int (*read_all_data)(int file, double id, void *data); /* gone from version 4 */
    int (*release_id)(int file, double id);
    int (*error_message)(char *message);

    int file, file_type, output, nodes;
    size_t budget; /* the bytes of data that the file may still claim */
    fcfv_error error;
} Library;

/* The depths at which each label is of use, as bits: a base is at 0. Solutions are never read. */
static bool is_wanted(const char *label, int depth) {
    static const struct {
        const char *label;
        unsigned depths;
    } wanted[] = {{"CGNSBase_t", 1 << 0},
                  {"Zone_t", 1 << 1},
                  {"Family_t", 1 << 1},
                  {"FamilyBC_t", 1 << 2},
                  {"FamilyName_t", 1 << 2 | 1 << 3 | 1 << 4},
                  {"ZoneType_t", 1 << 2},
                  {"GridCoordinates_t", 1 << 2},
                  {"Elements_t", 1 << 2},
                  {"ZoneBC_t", 1 << 2},
                  {"ZoneSubRegion_t", 1 << 2},
                  {"ZoneGridConnectivity_t", 1 << 2},
                  {"Rind_t", 1 << 3},
                  {"BC_t", 1 << 3},
                  {"GridConnectivity_t", 1 << 3},
                  {"GridConnectivity1to1_t", 1 << 3},
                  {"DataArray_t", 1 << 3 | 1 << 6},
                  {"IndexRange_t", 1 << 3 | 1 << 4},
                  {"IndexArray_t", 1 << 3 | 1 << 4},
                  {"GridLocation_t", 1 << 3 | 1 << 4},
                  {"GridConnectivityType_t", 1 << 4},
                  {"GridConnectivityProperty_t", 1 << 4},
                  {"Periodic_t", 1 << 5},
                  {"DimensionalUnits_t", ~0U}};
    for (int i = 0; i < COUNT(wanted); i++)
        if (strcmp(label, wanted[i].label) == 0)
            return depth < MAX_NODE_DEPTH && wanted[i].depths >> depth & 1;
    return false;
}

static void *open_library(void) {
    static const char *const names[] = {"libcgns.so.3.4", "libcgns.so.4.5", "libcgns.so.4.4",
                                        "libcgns.so.4.3", "libcgns.so.4.2", "libcgns.so.4.1",
                                        "libcgns.so"};
    const char *chosen = secure_getenv("FCFV_CGNS_LIBRARY");
    if (chosen && *chosen)
        return dlopen(chosen, RTLD_LAZY);
    void *handle = NULL;
    for (int i = 0; i < COUNT(names) && !handle; i++)
        handle = dlopen(names[i], RTLD_LAZY);
    return handle;
}

/* POSIX allows what C does not: to copy a data pointer into a function pointer. */
static bool find_call(void *handle, const char *name, void *function) {
    void *address = dlsym(handle, name);
    memcpy(function, &address, sizeof address);
    return address;
}

#define BIND(call) find_call(handle, "cgio_" #call, &library->call)

static fcfv_status load(Library *library) {
    void *handle = open_library();
    if (handle)
        BIND(read_all_data);
    if (handle && BIND(open_file) && BIND(get_file_type) && BIND(get_root_id) &&
        BIND(number_children) && BIND(children_ids) && BIND(get_name) && BIND(get_label) &&
        BIND(is_link) && BIND(get_data_type) && BIND(get_data_size) && BIND(read_all_data_type) &&
        BIND(release_id) && BIND(error_message))
        return FCFV_OK;
    return FAIL(&library->error, FCFV_BAD_INPUT,
                "reading CGNS needs the CGNS library, which could not be loaded (%.300s); install "
                "it, on Debian as libcgns-dev, or set FCFV_CGNS_LIBRARY to its file",
                dlerror());
}

static fcfv_status check(Library *library, int code) {
    if (code == 0)
        return FCFV_OK;
    char message[MESSAGE_BYTES] = "";
    library->error_message(message);
    return FAIL(&library->error, FCFV_BAD_INPUT,
                "the CGNS library cannot read it (%s): it is truncated or damaged, or links to a "
                "file that is missing; write or copy it again",
                message);
}

/* Ends the process if the next calls take too long. */
static void allow_time(size_t bytes) {
    const struct itimerval timer = {.it_value.tv_sec =
                                        (time_t)(STALL_SECONDS + bytes / SLOWEST_BYTES_A_SECOND)};
    setitimer(ITIMER_PROF, &timer, NULL);
}

static void send_bytes(int output, const void *bytes, size_t size) {
    for (size_t sent = 0; sent < size;) {
        const ssize_t written = write(output, (const char *)bytes + sent, size - sent);
        if (written < 0 && errno != EINTR)
            _exit(EXIT_FAILURE);
        sent += (size_t)MAX(written, 0);
    }
}

static void send_record(int output, const Record *record, const void *data) {
    send_bytes(output, record, sizeof *record);
    send_bytes(output, data, record_data_bytes(record));
}

/* In place. An integer that does not fit stays out of every range. */
static void convert(const char *type, char *data, int64_t count) {
    for (int64_t i = 0; strcmp(type, "I8") == 0 && i < count; i++) {
        int64_t wide;
        memcpy(&wide, data + 8 * i, sizeof wide);
        const int narrow = (int)MAX(MIN(wide, INT_MAX), -INT_MAX);
        memcpy(data + 4 * i, &narrow, sizeof narrow);
    }
    for (int64_t i = count - 1; strcmp(type, "R4") == 0 && i >= 0; i--) {
        float narrow;
        memcpy(&narrow, data + 4 * i, sizeof narrow);
        const double wide = narrow;
        memcpy(data + 8 * i, &wide, sizeof wide);
    }
}

/* HDF5 is told the type, so that it cannot write more than the node claims. */
static int read_data(const Library *library, double id, const char *type, void *data) {
    return library->file_type == ADF_FILE && library->read_all_data
               ? library->read_all_data(library->file, id, data)
               : library->read_all_data_type(library->file, id, type, data);
}

static fcfv_status send_node(Library *library, double id, Record *record) {
    char type[NAME_BYTES] = "";
    int64_t bytes = 0;
    TRY(check(library, library->get_data_type(library->file, id, type)));
    record->kind = strcmp(type, "C1") == 0                              ? CHARACTERS
                   : strcmp(type, "I4") == 0 || strcmp(type, "I8") == 0 ? INTEGERS
                   : strcmp(type, "R4") == 0 || strcmp(type, "R8") == 0 ? REALS
                                                                        : NO_DATA;
    if (record->kind != NO_DATA) {
        TRY(check(library, library->get_data_size(library->file, id, &bytes)));
        record->count = bytes / (type[1] - '0');
    }
    if (bytes < 0 || (size_t)bytes > library->budget || record->count >= INT_MAX)
        return FAIL(&library->error, FCFV_BAD_INPUT,
                    "the array \"%s\" claims %lld values, more than the file can hold or the limit "
                    "of %d; write or copy it again",
                    record->name, (long long)record->count, INT_MAX - 1);
    library->budget -= (size_t)bytes;
    char *data = malloc(MAX((size_t)bytes, record_data_bytes(record)) + 1);
    if (!data)
        return FAIL(&library->error, FCFV_NO_MEMORY, "out of memory: could not allocate %.3g MB",
                    (double)bytes / 1e6);
    allow_time((size_t)bytes);
    const int code = bytes > 0 ? read_data(library, id, type, data) : 0;
    if (code == 0) {
        convert(type, data, record->count);
        send_record(library->output, record, data);
    }
    free(data);
    return check(library, code);
}

static fcfv_status send_children(Library *library, double parent, int depth);

static fcfv_status send_branch(Library *library, double id, int depth) {
    Record record = {.depth = depth};
    int link = 0;
    allow_time(0);
    TRY(check(library, library->get_name(library->file, id, record.name)));
    TRY(check(library, library->is_link(library->file, id, &link)));
    /* A link that leads nowhere has no label. What the mesh needs is missed later. */
    const int code = library->get_label(library->file, id, record.label);
    TRY(check(library, link > 0 ? 0 : code));
    if (code != 0 || !is_wanted(record.label, depth))
        return FCFV_OK;
    if (link > 0)
        library->budget = MAX_MESH_FILE_BYTES;
    TRY(send_node(library, id, &record));
    return send_children(library, id, depth + 1);
}

static fcfv_status send_children(Library *library, double parent, int depth) {
    int count = 0;
    TRY(check(library, library->number_children(library->file, parent, &count)));
    if (count <= 0)
        return FCFV_OK;
    if (count > MAX_NODES - library->nodes)
        return FAIL(&library->error, FCFV_BAD_INPUT,
                    "its tree has more than %d nodes, which is the limit", MAX_NODES);
    library->nodes += count;
    double *id = malloc((size_t)count * sizeof *id);
    if (!id)
        return FAIL(&library->error, FCFV_NO_MEMORY, "out of memory");
    fcfv_status status =
        check(library, library->children_ids(library->file, parent, 1, count, &count, id));
    for (int i = 0; i < count && status == FCFV_OK; i++) {
        status = send_branch(library, id[i], depth);
        library->release_id(library->file, id[i]);
    }
    free(id);
    return status;
}

static fcfv_status send_file(Library *library, const char *path) {
    double root;
    TRY(load(library));
    allow_time(0);
    TRY(check(library, library->open_file(path, READ_ONLY, ANY_FILE_TYPE, &library->file)));
    TRY(check(library, library->get_file_type(library->file, &library->file_type)));
    TRY(check(library, library->get_root_id(library->file, &root)));
    return send_children(library, root, 0);
}

void cgns_send_records(const char *path, size_t size, int output) {
    Library library = {.output = output,
                       .budget = MIN(size, MAX_MESH_FILE_BYTES / BEST_PACKING) * BEST_PACKING};
    const fcfv_status status = send_file(&library, path);
    const Record last = {.depth = -1 - (int)status,
                         .kind = CHARACTERS,
                         .count = (int64_t)strlen(library.error.message)};
    send_record(output, &last, library.error.message);
}
