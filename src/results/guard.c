/* The warning that an answer is doubtful. With error bars it rests on those, and otherwise on the
 * roughness, of which each scheme knows the share that turns into error. */
#include "base/format.h"
#include "mesh/walls_polygon.h"
#include "results/estimate.h"

static const char *boundary_of_face(const Mesh *mesh, int face) {
    for (int g = 0; mesh_on_boundary(mesh, face) && g < mesh->groups; g++)
        for (int k = 0; k < mesh->group[g].faces; k++)
            if (mesh->group[g].face[k] == face)
                return mesh->group[g].name;
    return NULL;
}

void describe_worst_place(const System *system, const Estimate *estimate,
                          const ScalarEstimate *scalar, char *text, size_t size) {
    const Mesh *mesh = system->on.mesh;
    const int cell = scalar ? scalar->worst : estimate->roughness.worst;
    const char *name = NULL;
    for (int k = mesh->cell_start[cell]; !name && k < mesh->cell_start[cell + 1]; k++)
        name = boundary_of_face(mesh, mesh->cell_face[k]);
    format_text(text, size, "near %s%s%.100s%s", mesh_place(mesh, mesh->cell_centre[cell]).text,
                name ? ", beside '" : "", name ? name : "", name ? "'" : "");
}

static const char *remedy(const Discretisation *on) {
    if (on->degree == 0)
        return "use scheme = auto, which also gives error bars, or refine the mesh";
    return on->degree < on->scheme->most_degree[on->mesh->dimension]
               ? "raise the degree, use scheme = auto, or refine the mesh there"
               : "refine the mesh there";
}

/* Babuska's paradox: each corner between facets stops the flow, however many there are. */
static fcfv_status warn_of_faceted_slip(const System *system, Monitor *monitor, double *doubt,
                                        fcfv_error *error) {
    const Mesh *mesh = system->on.mesh;
    int face;
    TRY(find_faceted_slip(system, &face, error));
    if (face < 0)
        return FCFV_OK;
    *doubt = fmax(*doubt, 1);
    monitor_say(monitor, FCFV_EVENT_WARNING,
                "the answer is doubtful: the slip wall '%.100s' is curved, as at %s, and its flat "
                "facets hold the fluid back however fine they are; use %s, which follows the true "
                "wall",
                boundary_of_face(mesh, face), mesh_place(mesh, mesh->face_centre[face]).text,
                system->on.degree == 0 ? "scheme = auto" : "curved = yes");
    return FCFV_OK;
}

/* The bars are those of the polygon, which may be what the user meant, so they stay as they are. */
fcfv_status warn_of_polygons(const System *system, Monitor *monitor, fcfv_error *error) {
    const Mesh *mesh = system->on.mesh;
    Polygon polygon = {.face = -1};
    if (system->on.data->walls)
        TRY(walls_find_polygon(system->on.data->walls, &polygon, error));
    if (polygon.face < 0)
        return FCFV_OK;
    const char *name = boundary_of_face(mesh, polygon.face);
    monitor_say(
        monitor, FCFV_EVENT_WARNING,
        "the wall '%.100s' looks round, but turns by %.0f degrees from one face to the next "
        "at %s, so it is solved with flat sides and real edges, and no error bar allows for "
        "that. If it is round, refine it, mesh it with second-order elements, or set "
        "feature_angle = %d in [mesh]; if not, give each side several faces",
        name ? name : "default", polygon.turn,
        mesh_place(mesh, mesh->face_centre[polygon.face]).text, POLYGON_ANGLE);
    return FCFV_OK;
}

fcfv_status guard_solution(const System *system, const Estimate *estimate, Monitor *monitor,
                           double *doubt, fcfv_error *error) {
    const Roughness *roughness = &estimate->roughness;
    const double ratio = roughness_of(roughness->regular, roughness->least);
    const double from_cells = system->on.scheme->error_of_roughness * ratio;
    char place[256], sign[400];
    const ScalarEstimate *scalar = NULL;
    if (estimate->has_bars) {
        Verdict verdict;
        TRY(judge_bars(system, estimate, JUDGE_LIKELY, &verdict, error));
        *doubt = fmax(verdict.share, fmin(dissipation_error(estimate), from_cells));
        scalar = verdict.share < *doubt ? NULL : verdict.scalar;
        format_text(sign, sizeof sign, "%s may be off by %s",
                    verdict.share < *doubt ? "the dissipation" : verdict.what,
                    percent(*doubt).text);
    } else {
        /* As the degree rises, less of the roughness shows in the results. */
        const double likely = from_cells / MAX(system->on.degree * system->on.degree, 1);
        *doubt = likely + estimate->wall_error;
        if (likely > estimate->wall_error)
            format_text(sign, sizeof sign,
                        "the velocity's jumps and the stabilisation take %.2g times as much power "
                        "as viscosity does",
                        ratio);
        else
            format_text(sign, sizeof sign,
                        "the flat facets of curved walls may add %s to the losses",
                        percent(estimate->wall_error).text);
    }
    describe_worst_place(system, estimate, scalar, place, sizeof place);
    if (*doubt > DOUBTFUL)
        monitor_say(monitor, FCFV_EVENT_WARNING,
                    "the answer is doubtful: %s. The mesh is too coarse for this scheme, most of "
                    "all %s; %s",
                    sign, place, remedy(&system->on));
    return warn_of_faceted_slip(system, monitor, doubt, error);
}
