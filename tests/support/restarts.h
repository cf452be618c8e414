/* For tests and the fuzzer, which change restart files and want them read past their checksums. */
#ifndef SUPPORT_RESTARTS_H
#define SUPPORT_RESTARTS_H

#include <endian.h>
#include <string.h>
#include <zlib.h>

#include "formats/restart.h"

static inline void put_checksum(unsigned char *place, const unsigned char *bytes, size_t size) {
    const uint32_t checksum = htole32((uint32_t)crc32_z(0, bytes, size));
    memcpy(place, &checksum, sizeof checksum);
}

static inline void seal_list(unsigned char *list, size_t room) {
    uint32_t entries;
    memcpy(&entries, list, sizeof entries);
    const size_t bytes = (size_t)le32toh(entries) * RESTART_ENTRY_BYTES;
    if (8 + bytes <= room)
        put_checksum(list + 4, list + 8, bytes);
}

/* Makes every checksum right. */
static inline void seal_restart(unsigned char *bytes, size_t size) {
    if (size < RESTART_HEADER_BYTES + 4)
        return;
    if (bytes[RESTART_CHECKSUM_AT - 4] > 1) /* the version */
        seal_list(bytes + RESTART_HEADER_BYTES, size - RESTART_HEADER_BYTES);
    memset(bytes + RESTART_CHECKSUM_AT, 0, 4);
    put_checksum(bytes + RESTART_CHECKSUM_AT, bytes, RESTART_HEADER_BYTES);
    put_checksum(bytes + size - 4, bytes + RESTART_HEADER_BYTES, size - 4 - RESTART_HEADER_BYTES);
}

#endif
