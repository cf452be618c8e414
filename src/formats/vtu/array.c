/* An array is two runs of base64. The first holds 64-bit counts: the blocks, the bytes in a block,
 * the bytes in the last if it is short, and each block's compressed size. The second holds the
 * blocks, each its own zlib stream. Blocks are made a batch at a time, so the counts are written
 * blank at first and filled in at the end. */
#include "formats/vtu/array.h"

#include <string.h>
#include <zlib.h>

#include "base/text.h"

enum { BLOCK_BYTES = 1 << 17, BATCH = 16, HEADER_COUNTS = 3 };

static const struct {
    const char *name;
    int bytes;
} TYPES[] = {{"UInt8", 1}, {"Int32", 4}, {"Int64", 8}, {"Float32", 4}, {"Float64", 8}};

void vtu_write_text(FILE *file, const char *text) {
    const char *end = text + strlen(text);
    for (const char *valid = text; text < end; text++) {
        if (text >= valid)
            valid = text + utf8_valid_length(text, (size_t)(end - text));
        const bool not_a_character =
            strncmp(text, "\xEF\xBF\xBE", 3) == 0 || strncmp(text, "\xEF\xBF\xBF", 3) == 0;
        if (strchr("<>&\"\t\n\r", *text))
            fprintf(file, "&#%d;", *text);
        else if (text == valid || (unsigned char)*text < ' ' || not_a_character)
            fputs("\xEF\xBF\xBD", file);
        else
            fputc(*text, file);
        text += not_a_character ? 2 : 0;
    }
}

/* ---- Base64 --------------------------------------------------------------------------------- */

typedef struct {
    FILE *file;
    uint32_t bits;
    int held; /* bytes that do not yet make a group of three */
} Base64;

static void spell(uint32_t bits, char *letters) {
    static const char alphabet[] =
        "ABCDEFGHIJKLMNOPQRSTUVWXYZabcdefghijklmnopqrstuvwxyz0123456789+/";
#pragma GCC unroll 4
    for (int i = 0; i < 4; i++)
        letters[i] = alphabet[bits >> (18 - 6 * i) & 63];
}

static void base64_put(Base64 *stream, const void *data, size_t size) {
    const uint8_t *byte = data;
    Base64 now = *stream;
    char letters[4096];
    size_t used = 0;
    for (size_t i = 0; i < size; i++) {
        if (now.held == 0 && i + 2 < size) {
            now.bits = (uint32_t)(byte[i] << 16 | byte[i + 1] << 8 | byte[i + 2]);
            i += 2;
        } else {
            now.bits = now.bits << 8 | byte[i];
            if (++now.held < 3)
                continue;
        }
        spell(now.bits, letters + used);
        now.held = 0;
        used += 4;
        if (used == sizeof letters) {
            fwrite(letters, 1, used, now.file);
            used = 0;
        }
    }
    fwrite(letters, 1, used, now.file);
    *stream = now;
}

static void base64_end(const Base64 *stream) {
    char letters[4];
    if (stream->held == 0)
        return;
    spell(stream->bits << 8 * (3 - stream->held), letters);
    fprintf(stream->file, "%.*s%.*s", stream->held + 1, letters, 3 - stream->held, "==");
}

/* ---- Blocks --------------------------------------------------------------------------------- */

typedef struct {
    z_stream stream;
    uint8_t *plain, *packed;
    uInt room;
} Packer;

static int64_t first_value(const VtuArray *array, int item) {
    return array->start ? array->start[item] : (int64_t)item * array->components;
}

static int item_of_value(const VtuArray *array, int64_t value) {
    int low = 0, high = array->items;
    while (high - low > 1) {
        const int middle = low + (high - low) / 2;
        *(first_value(array, middle) <= value ? &low : &high) = middle;
    }
    return low;
}

static void store(VtuType type, void *values, int64_t i, double value) {
    if (type == VTU_FLOAT64)
        ((double *)values)[i] = value;
    else if (type == VTU_FLOAT32)
        ((float *)values)[i] = (float)value;
    else if (type == VTU_INT64)
        ((int64_t *)values)[i] = (int64_t)value;
    else if (type == VTU_INT32)
        ((int32_t *)values)[i] = (int32_t)value;
    else
        ((uint8_t *)values)[i] = (uint8_t)value;
}

/* Returns the compressed size. With room for zlib's own bound, compression cannot fail. */
static uint64_t pack_block(const VtuArray *array, int64_t block, Packer *packer) {
    const int bytes = TYPES[array->type].bytes;
    const int64_t first = block * (BLOCK_BYTES / bytes);
    const int64_t end = MIN(first + BLOCK_BYTES / bytes, first_value(array, array->items));
    double values[VTU_ITEM_VALUES] = {0};
    for (int i = item_of_value(array, first); first_value(array, i) < end; i++) {
        const int64_t from = first_value(array, i), to = first_value(array, i + 1);
        if (to > from)
            array->get(array->context, array->item ? array->item[i] : i, values);
        for (int64_t v = MAX(from, first); v < MIN(to, end); v++)
            store(array->type, packer->plain, v - first, values[v - from]);
    }
    z_stream *stream = &packer->stream;
    deflateReset(stream);
    stream->next_in = packer->plain;
    stream->avail_in = (uInt)((end - first) * bytes);
    stream->next_out = packer->packed;
    stream->avail_out = packer->room;
    deflate(stream, Z_FINISH);
    return stream->total_out;
}

static void *allocate_for_zlib(void *pool, uInt count, uInt size) {
    return pool_allocate(pool, count, size);
}

static void release_for_zlib(void *pool, void *array) {
    pool_release(pool, array);
}

/* zlib allocates only here, and from the pool. Computed reals hardly ever repeat, so for them it
 * looks for runs alone, which is much faster. */
static fcfv_status packer_create(Packer *packer, const VtuArray *array, Pool *pool,
                                 fcfv_error *error) {
    packer->stream =
        (z_stream){.zalloc = allocate_for_zlib, .zfree = release_for_zlib, .opaque = pool};
    const int level = array->uncompressed ? Z_NO_COMPRESSION : Z_BEST_SPEED;
    const int strategy = array->type == VTU_FLOAT64 ? Z_RLE : Z_DEFAULT_STRATEGY;
    if (deflateInit2(&packer->stream, level, Z_DEFLATED, MAX_WBITS, 8, strategy) != Z_OK)
        return FAIL(error, FCFV_NO_MEMORY, "out of memory: could not start zlib");
    packer->room = (uInt)deflateBound(&packer->stream, BLOCK_BYTES);
    packer->plain = NEW(pool, uint8_t, BLOCK_BYTES);
    packer->packed = NEW(pool, uint8_t, packer->room);
    return pool_check(pool, error);
}

static void write_header(FILE *file, const uint64_t *header) {
    Base64 stream = {.file = file};
    base64_put(&stream, header, (HEADER_COUNTS + header[0]) * sizeof *header);
    base64_end(&stream);
}

static fcfv_status write_blocks(FILE *file, const VtuArray *array, Pool *pool, fcfv_error *error) {
    const int64_t bytes = first_value(array, array->items) * TYPES[array->type].bytes;
    const int64_t blocks = (bytes + BLOCK_BYTES - 1) / BLOCK_BYTES;
    uint64_t *header = NEW(pool, uint64_t, HEADER_COUNTS + blocks);
    TRY(pool_check(pool, error));
    Packer packer[BATCH];
    for (int b = 0; b < MIN(blocks, BATCH); b++)
        TRY(packer_create(&packer[b], array, pool, error));
    header[0] = (uint64_t)blocks;
    header[1] = BLOCK_BYTES;
    header[2] = (uint64_t)bytes % BLOCK_BYTES;
    const off_t header_at = ftello(file);
    write_header(file, header);
    Base64 stream = {.file = file};
    for (int64_t first = 0; first < blocks && !ferror(file); first += BATCH) {
        const int count = (int)MIN(blocks - first, BATCH);
        uint64_t *size = header + HEADER_COUNTS + first;
#pragma omp parallel for schedule(dynamic) if (count > 1)
        for (int b = 0; b < count; b++)
            size[b] = pack_block(array, first + b, &packer[b]);
        for (int b = 0; b < count; b++)
            base64_put(&stream, packer[b].packed, size[b]);
    }
    base64_end(&stream);
    /* A seek fails only in flushing, which marks the file for its owner to report. */
    if (fseeko(file, header_at, SEEK_SET) == 0) {
        write_header(file, header);
        fseeko(file, 0, SEEK_END);
    }
    return FCFV_OK;
}

fcfv_status vtu_write_array(FILE *file, const VtuArray *array, fcfv_error *error) {
    fprintf(file, "<DataArray type=\"%s\" Name=\"", TYPES[array->type].name);
    vtu_write_text(file, array->name);
    if (array->components > 1)
        fprintf(file, "\" NumberOfComponents=\"%d", array->components);
    fputs("\" format=\"binary\">\n", file);
    Pool pool = {0};
    const fcfv_status status = write_blocks(file, array, &pool, error);
    pool_free(&pool);
    fputs("\n</DataArray>\n", file);
    return status;
}
