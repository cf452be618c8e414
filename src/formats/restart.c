#include "formats/restart.h"

#include <endian.h>
#include <errno.h>
#include <string.h>
#include <sys/stat.h>
#include <zlib.h>

#include "base/format.h"
#include "base/output.h"

static const char MAGIC[] = "fcfvrestart\n";
enum { MAGIC_BYTES = sizeof MAGIC - 1, ARRAYS = 5 };

/* Every version keeps this size and the first three members. */
typedef struct {
    char magic[MAGIC_BYTES];
    uint32_t version, checksum, axes, faces, cells;
    double lower[3], upper[3], centroid[3], volume, solved_viscosity, pressure_level;
} Header;
_Static_assert(sizeof(Header) == RESTART_HEADER_BYTES, "the header has no padding");
_Static_assert(offsetof(Header, checksum) == RESTART_CHECKSUM_AT, "the checksum stays in place");

/* It follows the header from version 2 on, up to its last entry, and stays in the file's order. */
typedef struct {
    uint32_t entries, checksum;
    struct {
        char name[RESTART_NAME_BYTES];
        uint32_t place, components, modes;
    } entry[RESTART_MOST_ENTRIES];
} List;
_Static_assert(sizeof(List) == 8 + RESTART_MOST_ENTRIES * RESTART_ENTRY_BYTES, "no padding");

typedef struct {
    void *data;
    size_t count, width;
} Array;

/* Between the host's byte order and the file's, in either direction. */
static void reorder(Array array) {
    for (size_t i = 0; BYTE_ORDER == BIG_ENDIAN && i < array.count; i++) {
        unsigned char *word = (unsigned char *)array.data + i * array.width;
        for (size_t low = 0, high = array.width - 1; low < high; low++, high--) {
            const unsigned char byte = word[low];
            word[low] = word[high];
            word[high] = byte;
        }
    }
}

static Array header_reals(Header *header) {
    const size_t start = offsetof(Header, lower);
    return (Array){(char *)header + start, (sizeof *header - start) / 8, 8};
}

static void reorder_header(Header *header) {
    reorder((Array){(char *)header + MAGIC_BYTES, (offsetof(Header, lower) - MAGIC_BYTES) / 4, 4});
    reorder(header_reals(header));
}

/* Both the header and the result are in the file's byte order. */
static uint32_t header_checksum(Header header) {
    header.checksum = 0;
    return htole32((uint32_t)crc32(0, (const Bytef *)&header, sizeof header));
}

static Array body_array(const Restart *restart, int index) {
    if (index == ARRAYS - 1)
        return (Array){restart->number, (size_t)restart->numbers, 8};
    const RestartPoints *points = index < 2 ? &restart->faces : &restart->cells;
    const size_t count = (size_t)points->count;
    return index % 2 ? (Array){points->value, count * points->values, 8}
                     : (Array){points->position, count * domain_dimension(&restart->domain), 4};
}

void restart_add(Restart *restart, const char *name, RestartPlace place, int components,
                 int modes) {
    int *used[] = {&restart->faces.values, &restart->cells.values, &restart->numbers};
    RestartEntry *entry = &restart->entry[restart->entries++];
    *entry = (RestartEntry){"", place, components, modes, *used[place]};
    format_text(entry->name, sizeof entry->name, "%s", name);
    *used[place] += components * modes;
}

const RestartEntry *restart_find(const Restart *restart, const char *name, RestartPlace place) {
    for (int i = 0; i < restart->entries; i++)
        if (restart->entry[i].place == place && strcmp(restart->entry[i].name, name) == 0)
            return &restart->entry[i];
    return NULL;
}

static void list_version_1(Restart *restart) {
    restart_add(restart, "velocity", RESTART_FACES, domain_dimension(&restart->domain), 1);
    restart_add(restart, "pressure", restart->cells.count ? RESTART_CELLS : RESTART_FACES, 1, 1);
}

static bool fits_version_1(const Restart *restart) {
    Restart old = {.domain = restart->domain, .cells.count = restart->cells.count};
    list_version_1(&old);
    return restart->entries == old.entries &&
           memcmp(restart->entry, old.entry, (size_t)old.entries * sizeof *old.entry) == 0;
}

static size_t list_bytes(size_t entries) {
    return offsetof(List, entry) + entries * RESTART_ENTRY_BYTES;
}

static uint32_t list_checksum(const List *list) {
    const size_t bytes = (size_t)le32toh(list->entries) * RESTART_ENTRY_BYTES;
    return htole32((uint32_t)crc32_z(0, (const Bytef *)list->entry, bytes));
}

/* Returns the checksum of all that it wrote. */
static uLong write_list(const Restart *restart, FILE *file) {
    List list = {.entries = htole32((uint32_t)restart->entries)};
    for (int i = 0; i < restart->entries; i++) {
        const RestartEntry *entry = &restart->entry[i];
        memcpy(list.entry[i].name, entry->name, RESTART_NAME_BYTES);
        list.entry[i].place = htole32(entry->place);
        list.entry[i].components = htole32((uint32_t)entry->components);
        list.entry[i].modes = htole32((uint32_t)entry->modes);
    }
    list.checksum = list_checksum(&list);
    fwrite(&list, list_bytes((size_t)restart->entries), 1, file);
    return crc32_z(0, (const Bytef *)&list, list_bytes((size_t)restart->entries));
}

fcfv_status restart_allocate(Restart *restart, Pool *pool, fcfv_error *error) {
    restart->number = NEW(pool, double, restart->numbers);
    restart->faces.position = NEW(pool, uint32_t, body_array(restart, 0).count);
    restart->faces.value = NEW(pool, double, body_array(restart, 1).count);
    restart->cells.position = NEW(pool, uint32_t, body_array(restart, 2).count);
    restart->cells.value = NEW(pool, double, body_array(restart, 3).count);
    return pool_check(pool, error);
}

static Header make_header(const Restart *restart) {
    const Domain *domain = &restart->domain;
    Header header = {.version = fits_version_1(restart) ? 1 : RESTART_VERSION,
                     .axes = domain->axes,
                     .faces = (uint32_t)restart->faces.count,
                     .cells = (uint32_t)restart->cells.count,
                     .volume = domain->volume,
                     .solved_viscosity = restart->solved_viscosity,
                     .pressure_level = restart->pressure_level};
    memcpy(header.magic, MAGIC, MAGIC_BYTES);
    memcpy(header.lower, domain->lower, sizeof(Vector));
    memcpy(header.upper, domain->upper, sizeof(Vector));
    memcpy(header.centroid, domain->centroid, sizeof(Vector));
    reorder_header(&header);
    header.checksum = header_checksum(header);
    return header;
}

fcfv_status restart_write(Restart *restart, const char *path, fcfv_error *error) {
    Output output;
    TRY(output_open(&output, path, error));
    const Header header = make_header(restart);
    fwrite(&header, sizeof header, 1, output.file);
    uLong sum = le32toh(header.version) > 1 ? write_list(restart, output.file) : 0;
    for (int i = 0; i < ARRAYS; i++) {
        const Array array = body_array(restart, i);
        reorder(array);
        sum = crc32_z(sum, array.data, array.count * array.width);
        fwrite(array.data, array.width, array.count, output.file);
    }
    const uint32_t checksum = htole32((uint32_t)sum);
    fwrite(&checksum, sizeof checksum, 1, output.file);
    return output_close(&output, FCFV_OK, error);
}

static fcfv_status damaged(const char *sign, fcfv_error *error) {
    return FAIL(error, FCFV_BAD_INPUT,
                "the restart file is damaged: %s; copy it again, or solve without it", sign);
}

static fcfv_status truncated(int64_t size, int64_t needed, fcfv_error *error) {
    return FAIL(error, FCFV_BAD_INPUT,
                "the restart file is truncated: it ends after %lld bytes, where %lld are needed; "
                "copy it again, or solve without it",
                (long long)size, (long long)needed);
}

static fcfv_status cannot_read(int cause, fcfv_error *error) {
    return FAIL(error, FCFV_BAD_INPUT, "the restart file cannot be read: %s", strerror(cause));
}

static bool all_finite(Array reals) {
    bool finite = true;
    for (size_t i = 0; i < reals.count; i++)
        finite &= fabs(((const double *)reals.data)[i]) < INFINITY;
    return finite;
}

static bool header_makes_sense(Header *header) {
    const int dimension = __builtin_popcount(header->axes);
    bool sound = header->version > 0 && header->axes < 8 && dimension >= 2 && header->faces > 0 &&
                 header->faces <= INT_MAX && header->cells <= INT_MAX && header->volume > 0 &&
                 header->solved_viscosity >= 0 && all_finite(header_reals(header));
    for (int i = 0; sound && i < dimension; i++)
        sound = header->lower[i] < header->upper[i];
    return sound;
}

static fcfv_status read_header(FILE *file, Header *header, fcfv_error *error) {
    const size_t got = fread(header, 1, sizeof *header, file);
    if (ferror(file))
        return cannot_read(errno, error);
    if (memcmp(header->magic, MAGIC, MIN(got, (size_t)MAGIC_BYTES)) != 0)
        return FAIL(error, FCFV_BAD_INPUT,
                    "is not a restart file; a run leaves one with its results, as restart.fcfv");
    if (got < sizeof *header)
        return truncated((int64_t)got, sizeof *header, error);
    if (header->checksum != header_checksum(*header))
        return damaged("the checksum of its header is wrong", error);
    reorder_header(header);
    if (header->version > RESTART_VERSION)
        return FAIL(error, FCFV_BAD_INPUT,
                    "the restart file has version %u of the format, and fcfv %s reads up to "
                    "version %d; use a newer fcfv",
                    header->version, FCFV_VERSION, RESTART_VERSION);
    return header_makes_sense(header) ? FCFV_OK : damaged("its header makes no sense", error);
}

static Restart describe(const Header *header) {
    Restart restart = {.domain = {.axes = header->axes, .volume = header->volume},
                       .solved_viscosity = header->solved_viscosity,
                       .pressure_level = header->pressure_level,
                       .faces.count = (int)header->faces,
                       .cells.count = (int)header->cells};
    const size_t bytes = domain_dimension(&restart.domain) * sizeof(double);
    memcpy(restart.domain.lower, header->lower, bytes);
    memcpy(restart.domain.upper, header->upper, bytes);
    memcpy(restart.domain.centroid, header->centroid, bytes);
    return restart;
}

/* Names that mean nothing to this release may have any shape. */
static bool has_flow(const Restart *restart) {
    bool sound = restart_find(restart, "velocity", RESTART_FACES) &&
                 (restart_find(restart, "pressure", RESTART_FACES) ||
                  restart_find(restart, "pressure", RESTART_CELLS));
    for (RestartPlace place = RESTART_FACES; place <= RESTART_CELLS; place++) {
        const RestartEntry *u = restart_find(restart, "velocity", place),
                           *p = restart_find(restart, "pressure", place);
        sound &=
            (!u || u->components == domain_dimension(&restart->domain) || u->components == 3) &&
            (!p || p->components == 1);
    }
    return sound;
}

static bool take_list(const List *list, Restart *restart) {
    for (uint32_t i = 0; i < le32toh(list->entries); i++) {
        const char *name = list->entry[i].name;
        const uint32_t place = le32toh(list->entry[i].place);
        const uint64_t components = le32toh(list->entry[i].components),
                       modes = le32toh(list->entry[i].modes),
                       most = place == RESTART_ARRAY ? RESTART_MOST_NUMBERS : RESTART_MOST_VALUES;
        if (name[RESTART_NAME_BYTES - 1] || place >= RESTART_PLACES || components * modes == 0 ||
            components * modes > most || (place == RESTART_CELLS && restart->cells.count == 0) ||
            restart_find(restart, name, place))
            return false;
        restart_add(restart, name, place, (int)components, (int)modes);
    }
    return has_flow(restart);
}

/* Starts the checksum of the body. */
static fcfv_status read_list(FILE *file, int64_t size, Restart *restart, uLong *sum,
                             fcfv_error *error) {
    List list = {0};
    const bool counted = fread(&list, list_bytes(0), 1, file) == 1;
    const size_t entries = counted ? le32toh(list.entries) : 0;
    if (entries > RESTART_MOST_ENTRIES)
        return damaged("its list of fields is too long", error);
    if (!counted || fread(list.entry, RESTART_ENTRY_BYTES, entries, file) < entries)
        return ferror(file)
                   ? cannot_read(errno, error)
                   : truncated(size, (int64_t)(sizeof(Header) + list_bytes(entries)), error);
    if (list.checksum != list_checksum(&list))
        return damaged("the checksum of its list of fields is wrong", error);
    *sum = crc32_z(0, (const Bytef *)&list, list_bytes(entries));
    return take_list(&list, restart) ? FCFV_OK
                                     : damaged("its list of fields makes no sense", error);
}

/* Before anything is allocated, so that a wrong count costs nothing. */
static fcfv_status check_size(const Restart *restart, int64_t start, int64_t size,
                              fcfv_error *error) {
    int64_t needed = start + (int64_t)sizeof(uint32_t);
    for (int i = 0; i < ARRAYS; i++)
        needed += (int64_t)body_array(restart, i).count * (int64_t)body_array(restart, i).width;
    if (size < needed)
        return truncated(size, needed, error);
    return size > needed ? damaged("it is longer than its header says", error) : FCFV_OK;
}

static fcfv_status read_body(FILE *file, uLong sum, Restart *restart, fcfv_error *error) {
    for (int i = 0; i < ARRAYS; i++) {
        const Array array = body_array(restart, i);
        if (fread(array.data, array.width, array.count, file) < array.count)
            return cannot_read(ferror(file) ? errno : EIO, error);
        sum = crc32_z(sum, array.data, array.count * array.width);
        reorder(array);
    }
    uint32_t checksum;
    if (fread(&checksum, sizeof checksum, 1, file) != 1 || le32toh(checksum) != sum)
        return damaged("the checksum of its values is wrong", error);
    if (!all_finite(body_array(restart, 1)) || !all_finite(body_array(restart, 3)) ||
        !all_finite(body_array(restart, 4)))
        return damaged("a value is not a finite number", error);
    return FCFV_OK;
}

static fcfv_status read_file(FILE *file, int64_t size, Pool *pool, Restart *restart,
                             fcfv_error *error) {
    Header header;
    TRY(read_header(file, &header, error));
    *restart = describe(&header);
    uLong sum = 0;
    if (header.version == 1)
        list_version_1(restart);
    else
        TRY(read_list(file, size, restart, &sum, error));
    TRY(check_size(restart, ftello(file), size, error));
    TRY(restart_allocate(restart, pool, error));
    return read_body(file, sum, restart, error);
}

fcfv_status restart_read(const char *path, Pool *pool, Restart *restart, fcfv_error *error) {
    struct stat about;
    if (stat(path, &about) != 0)
        return cannot_read(errno, error);
    if (!S_ISREG(about.st_mode))
        return FAIL(error, FCFV_BAD_INPUT, "is a %s, where a restart file is needed",
                    S_ISDIR(about.st_mode) ? "folder" : "pipe or a device");
    FILE *file = fopen(path, "rbe");
    if (!file)
        return cannot_read(errno, error);
    const fcfv_status status = read_file(file, about.st_size, pool, restart, error);
    fclose(file);
    return status;
}
