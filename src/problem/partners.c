/* The other side of a periodic condition, as the problem or the mesh's file names it. */
#include "problem/periodic.h"

int group_of_condition(const Mesh *mesh, const fcfv_condition *condition) {
    return condition->boundary ? fcfv_mesh_find_boundary(mesh, condition->boundary) : -1;
}

const fcfv_condition *partner_of(const fcfv_problem *problem, int index) {
    const fcfv_condition *next = &problem->conditions[index + 1];
    return index + 1 < problem->condition_count && next->kind == FCFV_PERIODIC_PARTNER ? next
                                                                                       : NULL;
}

static void assign_group(const Group *group, int index, int *condition) {
    for (int k = 0; k < group->outer_faces; k++)
        if (condition[group->face[k]] < 0)
            condition[group->face[k]] = index;
}

void assign_file_partners(const Mesh *mesh, const fcfv_problem *problem, int *condition) {
    for (int i = 0; i < problem->condition_count; i++) {
        const fcfv_condition *own = &problem->conditions[i];
        if (!is_periodic(own) || own->kind == FCFV_PERIODIC_PARTNER || partner_of(problem, i))
            continue;
        const int group = group_of_condition(mesh, own);
        for (int p = 0; p < mesh->pairs; p++)
            for (int side = 0; side < 2; side++)
                if (mesh->pair[p].boundary[side] == group)
                    assign_group(&mesh->group[mesh->pair[p].boundary[!side]], i, condition);
    }
}
