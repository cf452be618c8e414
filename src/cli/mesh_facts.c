#include "cli/mesh_facts.h"

#include "base/numeric.h"
#include "case/keys.h"
#include "case/phrase.h"
#include "cli/console.h"
#include "cli/json.h"

#define POINT "(%g, %g, %g)"
#define XYZ(point) (point)[0], (point)[1], (point)[2]

static const double STEEP_DEGREES = 80;

static const char *cell_name(int type) {
    return type < FCFV_POLYGON ? CELL_NAMES[type] : type == FCFV_POLYGON ? "polygon" : "polyhedron";
}

static const char *unnamed_faces(Pool *pool, const MeshFacts *facts) {
    for (int b = 0; b < facts->info.boundaries; b++) {
        const fcfv_boundary_info set = fcfv_mesh_boundary(facts->mesh, b);
        if (set.unnamed && set.faces > 0)
            return phrase_of(pool,
                             "%d boundary faces, between " POINT " and " POINT
                             ", have no name: name them in the mesher, or use [boundary default]",
                             set.faces, XYZ(set.lower), XYZ(set.upper));
    }
    return NULL;
}

fcfv_status mesh_facts_gather(Pool *pool, const fcfv_mesh *mesh, double feature_angle,
                              MeshFacts *facts, fcfv_error *error) {
    *facts = (MeshFacts){
        .mesh = mesh, .info = fcfv_mesh_describe(mesh), .quality = fcfv_mesh_measure(mesh)};
    if (feature_angle > 0) {
        facts->walls = NEW(pool, fcfv_true_wall, facts->info.boundaries);
        TRY(pool_check(pool, error));
        TRY(fcfv_mesh_true_walls(mesh, feature_angle, facts->walls, error));
    }
    const fcfv_mesh_quality *quality = &facts->quality;
    const char **problem = facts->problems, *unnamed = unnamed_faces(pool, facts);
    if (unnamed)
        *problem++ = unnamed;
    if (quality->not_star_shaped > 0)
        *problem++ = phrase_of(pool,
                               "%d cells have a face that looks towards their centroid, one of "
                               "them at " POINT ": accuracy suffers there",
                               quality->not_star_shaped, XYZ(quality->not_star_shaped_at));
    if (quality->non_orthogonality.worst > STEEP_DEGREES)
        *problem++ =
            phrase_of(pool,
                      "the face at " POINT " is %.3g degrees from orthogonal: accuracy "
                      "may suffer there",
                      XYZ(quality->non_orthogonality.at), quality->non_orthogonality.worst);
    if (quality->pieces > 1)
        *problem++ = phrase_of(pool, "the mesh is in %d pieces, and no fluid passes between them",
                               quality->pieces);
    facts->problem_count = (int)(problem - facts->problems);
    return pool_check(pool, error);
}

static json_t *describe_texts(const char *const *texts, int count) {
    json_t *array = json_array();
    for (int t = 0; t < count; t++)
        array = json_then(array, json_text(texts[t]));
    return array;
}

static json_t *describe_wall(const fcfv_true_wall *wall) {
    return json_pack("{si si so so}", "fitted", wall->fitted, "from_file", wall->from_file,
                     "largest_gap", json_measure(wall->largest_gap), "area",
                     json_measure(wall->area));
}

static json_t *describe_boundaries(const MeshFacts *facts) {
    json_t *boundaries = json_object();
    for (int b = 0; b < facts->info.boundaries; b++) {
        const fcfv_boundary_info set = fcfv_mesh_boundary(facts->mesh, b);
        json_t *entry = json_pack("{si so so so so sb sb}", "faces", set.faces, "area",
                                  json_measure(set.area), "lower", json_vector(set.lower), "upper",
                                  json_vector(set.upper), "patch_type", json_text(set.patch_type),
                                  "interior", set.interior, "unnamed", set.unnamed);
        if (facts->walls)
            entry = json_with(entry, "true_wall", describe_wall(&facts->walls[b]));
        boundaries = json_with(boundaries, set.name, entry);
    }
    return boundaries;
}

static json_t *describe_zones(const fcfv_mesh *mesh) {
    json_t *zones = json_object();
    for (int z = 0; z < fcfv_mesh_zone_count(mesh); z++) {
        const fcfv_zone_info zone = fcfv_mesh_zone(mesh, z);
        zones = json_with(zones, zone.name,
                          json_pack("{si so so}", "cells", zone.cells, "volume",
                                    json_measure(zone.volume), "type", json_text(zone.type)));
    }
    return zones;
}

static json_t *describe_pairs(const fcfv_mesh *mesh) {
    json_t *pairs = json_array();
    for (int p = 0; p < fcfv_mesh_periodic_pair_count(mesh); p++) {
        const fcfv_periodic_pair pair = fcfv_mesh_periodic_pair(mesh, p);
        json_t *entry =
            json_pack("{so so}", "from", json_text(fcfv_mesh_boundary(mesh, pair.boundary[0]).name),
                      "to", json_text(fcfv_mesh_boundary(mesh, pair.boundary[1]).name));
        if (pair.has_transform) {
            entry =
                json_with(entry, "rotation",
                          json_pack("[ooo]", json_vector(pair.rotation[0]),
                                    json_vector(pair.rotation[1]), json_vector(pair.rotation[2])));
            entry = json_with(entry, "translation", json_vector(pair.translation));
        }
        pairs = json_then(pairs, entry);
    }
    return pairs;
}

static json_t *describe_extreme(const fcfv_extreme *extreme) {
    return json_pack("{so so}", "worst", json_measure(extreme->worst), "at",
                     json_vector(extreme->at));
}

static json_t *describe_quality(const fcfv_mesh_quality *measured) {
    json_t *quality = json_object();
    quality = json_with(quality, "smallest_volume", describe_extreme(&measured->smallest_volume));
    quality = json_with(quality, "aspect_ratio", describe_extreme(&measured->aspect_ratio));
    quality =
        json_with(quality, "non_orthogonality", describe_extreme(&measured->non_orthogonality));
    quality = json_with(quality, "warp", describe_extreme(&measured->warp));
    quality = json_with(quality, "not_star_shaped", json_integer(measured->not_star_shaped));
    return json_with(quality, "pieces", json_integer(measured->pieces));
}

json_t *mesh_facts_json(const MeshFacts *facts) {
    const fcfv_mesh_info *info = &facts->info;
    json_t *types = json_object();
    for (int type = 0; type < COUNT(info->cells_of_type); type++)
        if (info->cells_of_type[type] > 0)
            types = json_with(types, cell_name(type), json_integer(info->cells_of_type[type]));
    json_t *all =
        json_pack("{si si si si si}", "dimension", info->dimension, "points", info->points, "cells",
                  info->cells, "faces", info->faces, "boundary_faces", info->boundary_faces);
    if (fcfv_mesh_axis(facts->mesh) >= 0)
        all = json_with(all, "axis", json_integer(fcfv_mesh_axis(facts->mesh)));
    all = json_with(all, "cell_types", types);
    all = json_with(all, "volume", json_measure(info->volume));
    all = json_with(all, "lower", json_vector(info->lower));
    all = json_with(all, "upper", json_vector(info->upper));
    all = json_with(all, "boundaries", describe_boundaries(facts));
    all = json_with(all, "zones", describe_zones(facts->mesh));
    all = json_with(all, "periodic_pairs", describe_pairs(facts->mesh));
    all = json_with(all, "quality", describe_quality(&facts->quality));
    all = json_with(all, "notes", describe_texts(info->note, info->notes));
    return json_with(all, "problems", describe_texts(facts->problems, facts->problem_count));
}

static void print_sizes(const fcfv_mesh_info *info, int axis) {
    if (axis >= 0)
        printf("2D mesh in the %c%c plane, revolved about %c\n", 'x' + info->axes[0],
               'x' + info->axes[1], 'x' + axis);
    else if (info->dimension == 2)
        printf("2D mesh in the %c%c plane\n", 'x' + info->axes[0], 'x' + info->axes[1]);
    else
        printf("3D mesh\n");
    printf("  %-19s %d", "cells", info->cells);
    const char *lead = ": ";
    for (int type = 0; type < COUNT(info->cells_of_type); type++)
        if (info->cells_of_type[type] > 0) {
            printf("%s%s %d", lead, cell_name(type), info->cells_of_type[type]);
            lead = ", ";
        }
    printf("\n  %-19s %d, of which %d on the boundary\n", "faces", info->faces,
           info->boundary_faces);
    printf("  %-19s %d\n", "points", info->points);
    printf("  %-19s %g\n", "volume", info->volume);
    printf("  %-19s " POINT " to " POINT "\n", "bounding box", XYZ(info->lower), XYZ(info->upper));
}

static void print_boundary(const fcfv_boundary_info *set, int outer_faces) {
    console_print(stdout, "  %-19s %d faces", set->name, set->faces);
    if (set->faces > 0)
        printf(", area %g, " POINT " to " POINT, set->area, XYZ(set->lower), XYZ(set->upper));
    if (*set->patch_type)
        console_print(stdout, ", patch type %s", set->patch_type);
    if (set->interior && outer_faces == 0)
        printf("; inside the domain, so a condition makes it a baffle");
    else if (set->interior)
        printf("; %d are inside the domain, and take no condition", set->faces - outer_faces);
    printf("\n");
}

static void print_walls(const MeshFacts *facts) {
    const char *heading = "Curved boundaries, which the high-order scheme follows as walls\n";
    for (int b = 0; facts->walls && b < facts->info.boundaries; b++) {
        const fcfv_true_wall *wall = &facts->walls[b];
        const int curved = wall->fitted + wall->from_file;
        if (curved == 0)
            continue;
        const char *source = wall->from_file == 0 ? "fitted"
                             : wall->fitted == 0  ? "from the file"
                                                  : "partly fitted and partly from the file";
        console_print(stdout,
                      "%s  %-19s %.3g %% of the faces, %s; largest gap %.3g, true area %g\n",
                      heading, fcfv_mesh_boundary(facts->mesh, b).name,
                      100.0 * curved / fcfv_mesh_outer_faces(facts->mesh, b), source,
                      wall->largest_gap, wall->area);
        heading = "";
    }
}

static void print_zones(const fcfv_mesh *mesh) {
    for (int z = 0; z < fcfv_mesh_zone_count(mesh); z++) {
        const fcfv_zone_info zone = fcfv_mesh_zone(mesh, z);
        console_print(stdout, "%s  %-19s %d cells, volume %g%s%s\n", z ? "" : "Zones\n", zone.name,
                      zone.cells, zone.volume, *zone.type ? ", type " : "", zone.type);
    }
}

/* A turn by a has the trace 1 + 2 cos a. */
static void print_transform(const fcfv_periodic_pair *pair) {
    const double trace = pair->rotation[0][0] + pair->rotation[1][1] + pair->rotation[2][2];
    if (trace < 3)
        printf(", turned by %.6g degrees", acos(MAX((trace - 1) / 2, -1)) * 180 / M_PI);
    if (norm(pair->translation) > 0)
        printf(", moved by " POINT, XYZ(pair->translation));
}

static void print_pairs(const fcfv_mesh *mesh) {
    for (int p = 0; p < fcfv_mesh_periodic_pair_count(mesh); p++) {
        const fcfv_periodic_pair pair = fcfv_mesh_periodic_pair(mesh, p);
        console_print(stdout, "%s  %-19s to %s", p ? "" : "Periodic pairs\n",
                      fcfv_mesh_boundary(mesh, pair.boundary[0]).name,
                      fcfv_mesh_boundary(mesh, pair.boundary[1]).name);
        if (pair.has_transform)
            print_transform(&pair);
        printf("\n");
    }
}

static void print_extreme(const char *label, const fcfv_extreme *extreme, const char *unit) {
    printf("  %-19s %.3g%s at " POINT "\n", label, extreme->worst, unit, XYZ(extreme->at));
}

void mesh_facts_print(const MeshFacts *facts) {
    print_sizes(&facts->info, fcfv_mesh_axis(facts->mesh));
    printf("Boundaries\n");
    for (int b = 0; b < facts->info.boundaries; b++) {
        const fcfv_boundary_info set = fcfv_mesh_boundary(facts->mesh, b);
        print_boundary(&set, fcfv_mesh_outer_faces(facts->mesh, b));
    }
    print_walls(facts);
    print_zones(facts->mesh);
    print_pairs(facts->mesh);
    printf("Quality, at its worst\n");
    print_extreme("cell volume", &facts->quality.smallest_volume, "");
    print_extreme("aspect ratio", &facts->quality.aspect_ratio, "");
    print_extreme("non-orthogonality", &facts->quality.non_orthogonality, " degrees");
    if (facts->quality.warp.worst > 0)
        print_extreme("warp", &facts->quality.warp, "");
    for (int n = 0; n < facts->info.notes; n++)
        console_print(stdout, "%s  %s\n", n ? "" : "Notes\n", facts->info.note[n]);
    for (int p = 0; p < facts->problem_count; p++)
        printf("%s  %s\n", p ? "" : "Problems\n", facts->problems[p]);
    if (facts->problem_count == 0)
        printf("No problems found in the mesh.\n");
}
