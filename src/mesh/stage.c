/* What the stages of mesh_build share. */
#include "mesh/build.h"

Place place_of_corners(const Builder *builder, const int *corner, int count) {
    Vector mean;
    mean_point(builder->draft->point, corner, count, mean);
    return mesh_place(builder->mesh, mean);
}

fcfv_status for_each_item(int count, fcfv_status (*step)(const void *, int, fcfv_error *),
                          const void *context, fcfv_error *error) {
    int first = count;
#pragma omp parallel for schedule(dynamic, 1024) reduction(min : first) if (count > THREADED_ITEMS)
    for (int item = 0; item < count; item++)
        if (item < first && step(context, item, NULL) != FCFV_OK)
            first = item;
    return first < count ? step(context, first, error) : FCFV_OK;
}
