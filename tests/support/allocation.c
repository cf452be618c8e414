/* Test programs are linked with --wrap, so that the pools' requests pass through here. */
#include <stdatomic.h>
#include <stdlib.h>
#include <sys/mman.h>

#include "support/support.h"

/* NOLINTBEGIN(bugprone-reserved-identifier): the linker chooses these names. */
void *__real_calloc(size_t count, size_t size);
void *__real_mmap(void *address, size_t size, int protection, int flags, int file, off_t offset);
void *__wrap_calloc(size_t count, size_t size);
void *__wrap_mmap(void *address, size_t size, int protection, int flags, int file, off_t offset);

/* The request that takes this from 1 to 0 fails. */
static atomic_long countdown;

void *__wrap_calloc(size_t count, size_t size) {
    return atomic_fetch_sub(&countdown, 1) == 1 ? NULL : __real_calloc(count, size);
}

void *__wrap_mmap(void *address, size_t size, int protection, int flags, int file, off_t offset) {
    if (atomic_fetch_sub(&countdown, 1) == 1)
        return MAP_FAILED;
    return __real_mmap(address, size, protection, flags, file, offset);
}
/* NOLINTEND(bugprone-reserved-identifier) */

void fail_each_allocation(fcfv_status (*work)(void *context), void *context) {
    for (long failing = 1;; failing++) {
        countdown = failing;
        const fcfv_status status = work(context);
        if (atomic_exchange(&countdown, 0) > 0) {
            ck_assert_int_eq(status, FCFV_OK);
            ck_assert_msg(failing > 1, "the work allocates nothing");
            return;
        }
        ck_assert_msg(status == FCFV_NO_MEMORY || status == FCFV_OK,
                      "status %d when allocation %ld fails", status, failing);
    }
}
