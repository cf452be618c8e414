#include "report/png.h"

#include <string.h>
#include <zlib.h>

#include "base/numeric.h"
#include "base/pool.h"

enum { FILTER_UP = 2, INDEXED_COLOUR = 3, CHUNK_HEAD = 8, ROOM_FOR_CHUNKS = 2048 };

static void put_word(uint8_t *bytes, size_t word) {
    for (int i = 0; i < 4; i++)
        bytes[i] = (uint8_t)(word >> (24 - 8 * i));
}

/* Returns the end of the chunk. `data` may be in place already. */
static uint8_t *put_chunk(uint8_t *chunk, const char type[4], const void *data, size_t size) {
    put_word(chunk, size);
    memcpy(chunk + 4, type, 4);
    memmove(chunk + CHUNK_HEAD, data, size);
    put_word(chunk + CHUNK_HEAD + size, crc32_z(0, chunk + 4, 4 + size));
    return chunk + CHUNK_HEAD + size + 4;
}

static uint8_t *put_header(uint8_t *png, const Image *image) {
    static const uint8_t SIGNATURE[] = {0x89, 'P', 'N', 'G', '\r', '\n', 0x1A, '\n'};
    uint8_t header[13] = {[8] = 8, INDEXED_COLOUR};
    put_word(header, image->width);
    put_word(header + 4, image->height);
    memcpy(png, SIGNATURE, sizeof SIGNATURE);
    png = put_chunk(png + sizeof SIGNATURE, "IHDR", header, sizeof header);
    png = put_chunk(png, "PLTE", image->palette->colour, sizeof image->palette->colour);
    return put_chunk(png, "tRNS", image->palette->opacity, sizeof image->palette->opacity);
}

/* Each row as its difference from the one above, which is mostly zero in a smooth field. */
static void filter_rows(const Image *image, uint8_t *restrict rows) {
    const int width = image->width;
    for (int j = 0; j < image->height; j++, rows += width) {
        const uint8_t *row = image->pixels + (size_t)j * width;
        *rows++ = FILTER_UP;
        for (int i = 0; i < width; i++)
            rows[i] = (uint8_t)(row[i] - (j > 0 ? row[i - width] : 0));
    }
}

/* Returns the packed size, or 0 without memory. Runs alone pack these rows well, and quickly. */
static size_t pack_rows(uint8_t *rows, size_t size, uint8_t *packed, size_t room) {
    z_stream stream = {
        .next_in = rows, .avail_in = (uInt)size, .next_out = packed, .avail_out = (uInt)room};
    if (deflateInit2(&stream, 1, Z_DEFLATED, 12, 7, Z_RLE) != Z_OK)
        return 0;
    const bool finished = deflate(&stream, Z_FINISH) == Z_STREAM_END;
    deflateEnd(&stream);
    return finished ? stream.total_out : 0;
}

/* Reads up to two bytes past the end, which must be zero. */
static void put_base64(FILE *file, const uint8_t *bytes, size_t size) {
    static const char DIGITS[] = "ABCDEFGHIJKLMNOPQRSTUVWXYZabcdefghijklmnopqrstuvwxyz0123456789+/";
    for (size_t i = 0; i < size; i += 3) {
        const int group = bytes[i] << 16 | bytes[i + 1] << 8 | bytes[i + 2];
        for (size_t k = 0; k < 4; k++)
            putc_unlocked(i + k > size ? '=' : DIGITS[group >> (18 - 6 * k) & 63], file);
    }
}

static fcfv_status put_png(Pool *pool, FILE *file, const Image *image, fcfv_error *error) {
    const size_t size = (size_t)(image->width + 1) * image->height, room = size + size / 4 + 64;
    uint8_t *rows = NEW(pool, uint8_t, size), *png = NEW(pool, uint8_t, room + ROOM_FOR_CHUNKS);
    TRY(pool_check(pool, error));
    filter_rows(image, rows);
    uint8_t *end = put_header(png, image);
    const size_t packed = pack_rows(rows, size, end + CHUNK_HEAD, room);
    if (packed == 0)
        return FAIL(error, FCFV_NO_MEMORY, "out of memory while packing a picture");
    end = put_chunk(put_chunk(end, "IDAT", end + CHUNK_HEAD, packed), "IEND", "", 0);
    put_base64(file, png, end - png);
    return FCFV_OK;
}

fcfv_status png_embed(FILE *file, const Image *image, int width, int height, fcfv_error *error) {
    fprintf(file,
            "<image width=\"%d\" height=\"%d\" preserveAspectRatio=\"none\" "
            "href=\"data:image/png;base64,",
            width, height);
    Pool pool = {0};
    const fcfv_status status = put_png(&pool, file, image, error);
    pool_free(&pool);
    fputs("\"/>\n", file);
    return status;
}
