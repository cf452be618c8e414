/* What a Gmsh file declares of its boundary, but attaches to no physical group of faces. */
#include <string.h>

#include "formats/gmsh/gmsh.h"

/* Strikes off the names and periodic entities that some group's faces have. */
static void strike_attached(const Gmsh *gmsh, uint64_t *name, uint64_t *periodic) {
    for (int e = 0; e < gmsh->entities.count; e++) {
        const Entity *entity = &gmsh->entity[e];
        const int paired =
            tag_map_find(&gmsh->periodic, gmsh_key(entity->dimension, entity->model_tag));
        for (int i = 0; entity->has_elements && i < entity->physicals; i++) {
            const int named =
                tag_map_find(&gmsh->names, gmsh_key(entity->dimension, entity->physical[i]));
            if (named >= 0)
                name[named] = gmsh_key(ANY_DIMENSION, 0);
            if (paired >= 0)
                periodic[paired] = gmsh_key(ANY_DIMENSION, 0);
        }
    }
}

static bool is_of_boundary(const Gmsh *gmsh, uint64_t key) {
    return key >> 32 == (uint64_t)gmsh->dimension - 1;
}

fcfv_status gmsh_find_loose(const Gmsh *gmsh, Loose *loose, fcfv_error *error) {
    static const char partition[] = "\"_part{";
    uint64_t *name = NEW(gmsh->pool, uint64_t, gmsh->names.count);
    uint64_t *periodic = NEW(gmsh->pool, uint64_t, gmsh->periodic.count);
    TRY(pool_check(gmsh->pool, error));
    tag_map_list(&gmsh->names, name);
    tag_map_list(&gmsh->periodic, periodic);
    strike_attached(gmsh, name, periodic);
    *loose = (Loose){0};
    for (int n = 0; n < gmsh->names.count; n++)
        if (is_of_boundary(gmsh, name[n]) &&
            strncmp(gmsh->name[n].text, partition, strlen(partition)) != 0 && loose->names++ == 0)
            loose->first_name = without_quotes(gmsh->name[n]);
    for (int p = 0; p < gmsh->periodic.count; p++)
        loose->periodic |= is_of_boundary(gmsh, periodic[p]);
    return FCFV_OK;
}
