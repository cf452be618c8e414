/* Matches the user's conditions with the mesh's faces. */
#include <string.h>

#include "base/format.h"
#include "problem/periodic.h"

enum { NONE = -1 };

typedef struct {
    char text[500];
} Names;

/* The names of the groups with a boundary face that has no condition; of all, given no list. */
static Names list_groups(const Mesh *mesh, const int *condition) {
    Names names = {""};
    for (int g = 0; g < mesh->groups; g++) {
        const Group *group = &mesh->group[g];
        bool listed = !condition;
        for (int k = 0; k < group->outer_faces && !listed; k++)
            listed = condition[group->face[k]] == NONE;
        const size_t used = strlen(names.text);
        if (listed && used + strlen(group->name) + 12 > sizeof names.text) {
            format_text(names.text + used, sizeof names.text - used, ", ...");
            break;
        }
        if (listed)
            format_text(names.text + used, sizeof names.text - used, "%s'%s'", used ? ", " : "",
                        group->name);
    }
    return names;
}

void blame_condition(const fcfv_condition *condition, fcfv_error *error) {
    if (condition->boundary)
        error_prefix(error, "boundary '%s'", condition->boundary);
    else
        error_prefix(error, "the default boundary");
    if (condition->origin)
        error_prefix(error, "%s", condition->origin);
}

static fcfv_status refuse_overlap(const Mesh *mesh, const fcfv_condition *other, int face,
                                  fcfv_error *error) {
    return FAIL(error, FCFV_BAD_INPUT,
                "the face at %s already has the condition of boundary '%s'%s%s; give each face one "
                "condition",
                mesh_place(mesh, mesh->face_centre[face]).text, other->boundary,
                other->origin ? ", from " : "", other->origin ? other->origin : "");
}

/* Where two conditions meet on a face, that of the lower rank holds. */
static int rank_of(const Mesh *mesh, const fcfv_condition *condition) {
    const Group *group = &mesh->group[fcfv_mesh_find_boundary(mesh, condition->boundary)];
    return is_patch_group(group) ? group->faces : 0;
}

static fcfv_status assign_named(const Mesh *mesh, const fcfv_problem *problem, int index,
                                int *condition, fcfv_error *error) {
    const int g = fcfv_mesh_find_boundary(mesh, problem->conditions[index].boundary);
    if (g < 0)
        return FAIL(error, FCFV_BAD_INPUT, "the mesh has no such boundary; it has %s",
                    list_groups(mesh, NULL).text);
    const Group *group = &mesh->group[g];
    if (group->interior && group->outer_faces == 0)
        return FAIL(error, FCFV_BAD_INPUT,
                    "it has only interior faces, as at %s; make it a baffle with fcfv_mesh_cut, "
                    "or leave it out",
                    mesh_place(mesh, mesh->face_centre[group->face[0]]).text);
    const int rank = rank_of(mesh, &problem->conditions[index]);
    for (int k = 0, rival = NONE, rival_rank = 0; k < group->outer_faces; k++) {
        const int face = group->face[k];
        if (condition[face] != NONE && condition[face] != rival) {
            rival = condition[face];
            rival_rank = rank_of(mesh, &problem->conditions[rival]);
            if (rival_rank == rank)
                return refuse_overlap(mesh, &problem->conditions[rival], face, error);
        }
        if (condition[face] == NONE || rank < rival_rank)
            condition[face] = index;
    }
    return FCFV_OK;
}

static fcfv_status assign_rest(const Mesh *mesh, int fallback, int *condition, fcfv_error *error) {
    int uncovered = 0, first = 0;
    for (int f = mesh->faces - 1; f >= 0; f--) {
        if (!mesh_on_boundary(mesh, f) || condition[f] != NONE)
            continue;
        condition[f] = fallback;
        uncovered += fallback == NONE;
        first = f;
    }
    if (uncovered == 0)
        return FCFV_OK;
    return FAIL(error, FCFV_BAD_INPUT,
                "%d boundary faces have no condition, the first at %s: give one to %s, or give a "
                "default boundary. The mesh has %s",
                uncovered, mesh_place(mesh, mesh->face_centre[first]).text,
                list_groups(mesh, condition).text, list_groups(mesh, NULL).text);
}

fcfv_status assign_conditions(const Mesh *mesh, const fcfv_problem *problem, int *condition,
                              fcfv_error *error) {
    for (int f = 0; f < mesh->faces; f++)
        condition[f] = NONE;
    int fallback = NONE;
    for (int i = 0; i < problem->condition_count; i++) {
        fcfv_status status = FCFV_OK;
        if (problem->conditions[i].boundary)
            status = assign_named(mesh, problem, i, condition, error);
        else if (fallback != NONE)
            status = FAIL(error, FCFV_BAD_INPUT, "it is given twice");
        else
            fallback = i;
        if (status != FCFV_OK) {
            blame_condition(&problem->conditions[i], error);
            return status;
        }
    }
    assign_file_partners(mesh, problem, condition);
    return assign_rest(mesh, fallback, condition, error);
}
