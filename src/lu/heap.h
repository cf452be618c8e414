/* A binary heap of numbered items, with the one of the largest key on top. */
#ifndef LU_HEAP_H
#define LU_HEAP_H

#include <stdint.h>

typedef struct {
    double key;
    int item;
} Keyed;

typedef struct {
    Keyed *slot; /* the owner sees to its room */
    int64_t count;
} KeyHeap;

static inline void key_heap_push(KeyHeap *heap, double key, int item) {
    int64_t i = heap->count++;
    for (; i > 0 && heap->slot[(i - 1) / 2].key < key; i = (i - 1) / 2)
        heap->slot[i] = heap->slot[(i - 1) / 2];
    heap->slot[i] = (Keyed){key, item};
}

static inline Keyed key_heap_pop(KeyHeap *heap) {
    const Keyed top = heap->slot[0], moving = heap->slot[--heap->count];
    int64_t i = 0;
    for (int64_t child = 1; child < heap->count; i = child, child = 2 * i + 1) {
        if (child + 1 < heap->count && heap->slot[child + 1].key > heap->slot[child].key)
            child++;
        if (heap->slot[child].key <= moving.key)
            break;
        heap->slot[i] = heap->slot[child];
    }
    heap->slot[i] = moving;
    return top;
}

#endif
