#include "formats/restart.h"

#include <endian.h>
#include <errno.h>
#include <string.h>
#include <sys/stat.h>
#include <zlib.h>

#include "base/output.h"

static const char MAGIC[] = "fcfvrestart\n";
enum { MAGIC_BYTES = sizeof MAGIC - 1, ARRAYS = 4 };

/* Every version keeps this size and the first three members. */
typedef struct {
    char magic[MAGIC_BYTES];
    uint32_t version, checksum, axes, faces, cells;
    double lower[3], upper[3], centroid[3], volume, solved_viscosity, pressure_level;
} Header;
_Static_assert(sizeof(Header) == RESTART_HEADER_BYTES, "the header has no padding");
_Static_assert(offsetof(Header, checksum) == RESTART_CHECKSUM_AT, "the checksum stays in place");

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
    const RestartPoints *points = index < 2 ? &restart->faces : &restart->cells;
    const size_t count = (size_t)points->count;
    return index % 2 ? (Array){points->value, count * points->values, 8}
                     : (Array){points->position, count * domain_dimension(&restart->domain), 4};
}

static void list_fields(Restart *restart) {
    const int d = domain_dimension(&restart->domain);
    const bool has_cells = restart->cells.count > 0;
    restart->faces.values = d + !has_cells;
    restart->cells.values = 1;
    restart->field[0] = (RestartField){"velocity", false, 0, d};
    restart->field[1] = (RestartField){"pressure", has_cells, has_cells ? 0 : d, 1};
}

const RestartField *restart_field(const Restart *restart, const char *name) {
    for (int i = 0; i < RESTART_FIELDS; i++)
        if (strcmp(restart->field[i].name, name) == 0)
            return &restart->field[i];
    return NULL;
}

fcfv_status restart_allocate(Restart *restart, Pool *pool, fcfv_error *error) {
    list_fields(restart);
    restart->faces.position = NEW(pool, uint32_t, body_array(restart, 0).count);
    restart->faces.value = NEW(pool, double, body_array(restart, 1).count);
    restart->cells.position = NEW(pool, uint32_t, body_array(restart, 2).count);
    restart->cells.value = NEW(pool, double, body_array(restart, 3).count);
    return pool_check(pool, error);
}

static Header make_header(const Restart *restart) {
    const Domain *domain = &restart->domain;
    Header header = {.version = RESTART_VERSION,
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
    uLong sum = 0;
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
    list_fields(&restart);
    return restart;
}

/* Before anything is allocated, so that a wrong count costs nothing. */
static fcfv_status check_size(const Restart *restart, int64_t size, fcfv_error *error) {
    int64_t needed = sizeof(Header) + sizeof(uint32_t);
    for (int i = 0; i < ARRAYS; i++)
        needed += (int64_t)body_array(restart, i).count * (int64_t)body_array(restart, i).width;
    if (size < needed)
        return truncated(size, needed, error);
    return size > needed ? damaged("it is longer than its header says", error) : FCFV_OK;
}

static fcfv_status read_body(FILE *file, Restart *restart, fcfv_error *error) {
    uLong sum = 0;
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
    if (!all_finite(body_array(restart, 1)) || !all_finite(body_array(restart, 3)))
        return damaged("a value is not a finite number", error);
    return FCFV_OK;
}

static fcfv_status read_file(FILE *file, int64_t size, Pool *pool, Restart *restart,
                             fcfv_error *error) {
    Header header;
    TRY(read_header(file, &header, error));
    *restart = describe(&header);
    TRY(check_size(restart, size, error));
    TRY(restart_allocate(restart, pool, error));
    return read_body(file, restart, error);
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
