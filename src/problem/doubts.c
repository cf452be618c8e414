/* Warns where the mesh's file says one thing of some faces, and the conditions do another. */
#include <string.h>

#include "problem/periodic.h"

/* A mesh may have thousands of groups, and the first few warnings make the point. */
enum { MOST_WARNINGS = 10 };

/* Words in the patch types of the formats that we read. */
static const char *const PAIRED[] = {"cyclic",  "periodic",     "shadow",    "ggi", "processor",
                                     "overset", "nonConformal", "interface", NULL};
static const char *const NOT_WALLS[] = {"symmetry", "empty",   "axis",     "inlet",     "inflow",
                                        "outlet",   "outflow", "farfield", "far-field", NULL};
static const char *const OPEN[] = {"interior", "internal", NULL};

static bool is_typed(const Group *group, const char *const *words) {
    for (; *words; words++)
        if (strcasestr(group->patch_type, *words))
            return true;
    return false;
}

static bool warn_of_interior(const Mesh *mesh, const Group *group, Monitor *monitor) {
    if (!group->interior || is_typed(group, OPEN))
        return false;
    const Place place = mesh_place(mesh, mesh->face_centre[group->face[group->outer_faces]]);
    if (group->outer_faces == 0)
        monitor_say(monitor, FCFV_EVENT_WARNING,
                    "'%.100s' lies inside the fluid, as at %s, and has no condition, so the flow "
                    "passes through it; to make it a thin wall, add [boundary %.100s] with "
                    "type = wall",
                    group->name, place.text, group->name);
    else
        monitor_say(monitor, FCFV_EVENT_WARNING,
                    "%d of the %d faces of '%.100s' lie inside the fluid, as at %s; they take no "
                    "condition, and the flow passes through them. If they are a thin wall, give "
                    "them a name and a condition of their own",
                    group->faces - group->outer_faces, group->faces, group->name, place.text);
    return true;
}

/* The default condition, if it takes any of the group's faces. */
static const fcfv_condition *default_on(const Group *group, const fcfv_problem *problem,
                                        const int *condition) {
    for (int k = 0; k < group->outer_faces; k++)
        if (!problem->conditions[condition[group->face[k]]].boundary)
            return &problem->conditions[condition[group->face[k]]];
    return NULL;
}

static bool warn_of_default(const Group *group, const fcfv_condition *fallback, Monitor *monitor) {
    if (fallback && strcmp(group->patch_type, "wedge") == 0) {
        monitor_say(monitor, FCFV_EVENT_WARNING,
                    "'%.100s' has faces of type wedge in the mesh file, but the default boundary "
                    "takes them; for axisymmetric flow give the axis, as axis = x in [model]",
                    group->name);
        return true;
    }
    const bool paired = is_typed(group, PAIRED);
    if (!fallback || is_periodic(fallback) ||
        !(paired || (fallback->kind == FCFV_WALL && is_typed(group, NOT_WALLS))))
        return false;
    monitor_say(monitor, FCFV_EVENT_WARNING,
                "'%.100s' has faces of type %.40s in the mesh file, but the default boundary %s%s; "
                "give it a condition of its own%s",
                group->name, group->patch_type,
                fallback->kind == FCFV_WALL ? "makes them walls" : "takes them",
                paired ? ", and they are not paired" : "",
                paired ? ", such as periodic or symmetry" : "");
    return true;
}

bool group_lies_on_axis(const Mesh *mesh, const Group *group) {
    for (int k = 0; k < group->faces; k++)
        if (!mesh_on_axis(mesh, group->face[k]))
            return false;
    return group->faces > 0;
}

static bool warn_of_axis(const Group *group, const fcfv_condition *own, Monitor *monitor) {
    if (!own->boundary || strcasecmp(own->boundary, group->name) != 0 || own->kind == FCFV_AXIS ||
        own->kind == FCFV_SYMMETRY)
        return false;
    monitor_say(monitor, FCFV_EVENT_WARNING,
                "'%.100s' lies on the axis, where it has no area, so its condition has no effect; "
                "give it type = axis",
                group->name);
    return true;
}

void warn_of_groups(const Mesh *mesh, const fcfv_problem *problem, const int *condition,
                    Monitor *monitor) {
    if (mesh->doubt)
        monitor_say(monitor, FCFV_EVENT_WARNING, "%s", mesh->doubt);
    int warnings = 0;
    for (const Group *group = mesh->group; group < mesh->group + mesh->groups; group++) {
        Monitor *shown = warnings < MOST_WARNINGS ? monitor : NULL;
        if (group_lies_on_axis(mesh, group))
            warnings += warn_of_axis(group, &problem->conditions[condition[group->face[0]]], shown);
        else
            warnings += warn_of_interior(mesh, group, shown) |
                        (int)warn_of_default(group, default_on(group, problem, condition), shown);
    }
    if (warnings > MOST_WARNINGS)
        monitor_say(monitor, FCFV_EVENT_WARNING, "%d more boundaries have such warnings",
                    warnings - MOST_WARNINGS);
}
