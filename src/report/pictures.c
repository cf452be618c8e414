/* The pictures of the flow: each view, and in 3D the walls. */
#include "report/scene.h"

static fcfv_status draw_figures(const Scene *scene, fcfv_error *error) {
    View views[MOST_VIEWS];
    const int count = choose_views(scene, views);
    const int figures = count + (scene->page->mesh.dimension == 3);
    fcfv_status status = FCFV_OK;
    for (int f = 0; f < figures && status == FCFV_OK; f++) {
        Pool pool = {0};
        status = f < count ? draw_view(scene, &views[f], &pool, error)
                           : draw_walls(scene, &views[0], &pool, error);
        pool_free(&pool);
    }
    return status;
}

fcfv_status write_pictures(const Page *page, fcfv_error *error) {
    Pool pool = {0};
    Scene scene;
    fputs("<h2>The flow</h2>\n", page->file);
    fcfv_status status = scene_build(&scene, page, &pool, error);
    if (status == FCFV_OK)
        status = draw_figures(&scene, error);
    pool_free(&pool);
    return status;
}
