/* Push and relabel (Goldberg and Tarjan, 1988), first in first out, with the heights made exact
 * from time to time by a breadth-first search. */
#include "order/network.h"

#include "base/numeric.h"

fcfv_status network_create(Network *network, int junctions, int arcs, Pool *pool) {
    *network = (Network){.junction = NEW(pool, Junction, junctions),
                         .arc = NEW(pool, Arc, arcs),
                         .queue = NEW(pool, int, junctions + 1)};
    return pool_check(pool, NULL);
}

void network_search(Network *network, bool from_supply) {
    Junction *junction = network->junction;
    const int unreached = network->junctions;
    int *queue = network->queue, end = 0;
    for (int j = 0; j < unreached; j++) {
        const bool is_origin = from_supply ? junction[j].excess > 0 : junction[j].excess < 0;
        junction[j].height = is_origin ? 0 : unreached;
        queue[end] = j;
        end += is_origin;
    }
    for (int next = 0; next < end; next++) {
        const Junction here = junction[queue[next]];
        for (int a = here.first; a < here.end; a++) {
            const Arc arc = network->arc[a];
            const int room = from_supply ? arc.room : network->arc[arc.reverse].room;
            const int height = junction[arc.to].height;
            const int is_new = (room > 0) & (height == unreached);
            junction[arc.to].height = height + is_new * (here.height + 1 - height);
            queue[end] = arc.to;
            end += is_new;
        }
    }
}

/* The junctions with an excess, in a ring. */
typedef struct {
    int *junction;
    int size, next, end;
} Waiting;

static inline void wait_in_line(Waiting *waiting, int junction) {
    waiting->junction[waiting->end] = junction;
    waiting->end = waiting->end + 1 < waiting->size ? waiting->end + 1 : 0;
}

/* Pushes a junction's excess to its lowest neighbour, rising above it if need be, until there is
 * no excess or no way to a demand. */
static inline void discharge(Network *network, Junction *here, Waiting *waiting) {
    while (here->excess > 0) {
        int lowest = network->junctions, best = 0;
        for (int a = here->first; a < here->end; a++) {
            const Arc arc = network->arc[a];
            const int height = network->junction[arc.to].height | (arc.room == 0) << 30;
            best = height < lowest ? a : best;
            lowest = MIN(height, lowest);
        }
        here->height = lowest + 1;
        if (here->height >= network->junctions)
            return;
        Arc *arc = &network->arc[best];
        Junction *there = &network->junction[arc->to];
        const int amount = MIN(here->excess, arc->room);
        if (there->excess <= 0 && there->excess + amount > 0)
            wait_in_line(waiting, arc->to);
        arc->room -= amount;
        network->arc[arc->reverse].room += amount;
        here->excess -= amount;
        there->excess += amount;
    }
}

void network_saturate(Network *network) {
    for (;;) {
        network_search(network, false);
        Waiting waiting = {.junction = network->queue, .size = network->junctions + 1};
        for (int j = 0; j < network->junctions; j++)
            if (network->junction[j].excess > 0 && network_found(network, j))
                wait_in_line(&waiting, j);
        if (waiting.end == 0)
            return;
        for (int work = network->junctions / 2; work >= 0 && waiting.next != waiting.end; work--) {
            Junction *here = &network->junction[waiting.junction[waiting.next]];
            waiting.next = waiting.next + 1 < waiting.size ? waiting.next + 1 : 0;
            discharge(network, here, &waiting);
        }
    }
}
