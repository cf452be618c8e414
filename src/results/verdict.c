/* Each bar as a share of its quantity. A quantity near zero is judged against the largest of its
 * kind instead. */
#include "base/format.h"
#include "results/periodic.h"
#include "results/scalars.h"
#include "results/zones.h"

/* A quantity is near zero if it is within its own bar, or under this share of the largest. */
static const double NEAR_ZERO = 1e-3;
/* A pressure drop is near zero under this share of the largest mean stress on a boundary. */
static const double SMALL_DROP = 0.1;
/* A wall's force is judged against no less than this share of a porous zone's. The friction of a
 * duct is then a detail, in layers that few meshes resolve. */
static const double BESIDE_ZONE = 0.25;

typedef enum { ROLE_NONE, ROLE_WALL, ROLE_PORT, ROLE_PERIODIC } Role;

/* A port lets fluid through. A slip wall has a force worth judging only if it is curved, and a
 * streamline on which a varying velocity is given is no wall, unless that is all swirl. */
static Role role_of(const System *system, const Group *group) {
    const Discretisation *on = &system->on;
    double through = 0, along = 0;
    bool wall = false;
    if (period_of_group(on->data, group))
        return ROLE_PERIODIC;
    for (int k = 0; k < loaded_faces(group); k++) {
        const int f = group->face[k];
        if (on->data->kind[f] == FACE_INTERIOR)
            return ROLE_NONE;
        if (is_open(on->data->kind[f]))
            return ROLE_PORT;
        const double *u = face_datum(on->data, f)->value;
        through += on->mesh->face_area[f] * fabs(dot(u, on->mesh->face_normal[f]));
        along += on->mesh->face_area[f] * norm(u);
        const bool turns = on->mesh->revolved && u[0] == 0 && u[1] == 0;
        wall |=
            (on->data->kind[f] == FACE_VELOCITY && (face_datum(on->data, f)->uniform || turns)) ||
            is_curved(on->data, f);
    }
    return through > NEAR_ZERO * along ? ROLE_PORT : wall ? ROLE_WALL : ROLE_NONE;
}

typedef struct {
    const Group *group;
    Role role;
    LoadBars bars;
} Entry;

typedef struct {
    Judging judging;
    Verdict *verdict;
    const ScalarEstimate *scalar; /* that is being judged, or NULL */
} Judge;

static void consider(const Judge *judge, Bar bar, double size, double largest, const char *what,
                     const Group *group) {
    const double whole = judge->judging == JUDGE_LIKELY ? bar.likely : whole_bar(bar);
    const double against = size <= fmax(whole_bar(bar), NEAR_ZERO * largest) ? largest : size;
    if ((judge->judging != JUDGE_ALL && bar.singular > 0) ||
        !(whole > judge->verdict->share * against))
        return;
    *judge->verdict = (Verdict){whole / against,
                                bar.walls / against,
                                bar.singular > 0,
                                bar.singular > (judge->scalar ? 0 : bar.scheme / 2 + bar.walls),
                                "",
                                judge->scalar};
    format_text(judge->verdict->what, sizeof judge->verdict->what, "%s '%.200s'", what,
                group->name);
}

/* The largest of each kind. */
typedef struct {
    double force, flow, drop;
    double zone;   /* the force on a porous one */
    double torque; /* on a wall of a revolved mesh, if there is any swirl */
    bool external;
    const Entry *lowest; /* the port that drops are measured to */
} Largest;

/* A swirl's stresses add up to no force, so they are seen in the torque alone. */
static void find_largest_torque(const Mesh *mesh, const Entry *entry, Largest *largest) {
    double swirling = 0;
    for (const Entry *e = entry; mesh->revolved && e < entry + mesh->groups; e++) {
        double radius = 0;
        for (int k = 0; e->role == ROLE_WALL && k < loaded_faces(e->group); k++)
            radius = fmax(radius, fabs(mesh->face_centre[e->group->face[k]][mesh->radial]));
        const double torque = norm(e->bars.loads.moment);
        if (radius > 0 && torque > NEAR_ZERO * largest->force * radius) {
            largest->torque = fmax(largest->torque, torque);
            swirling = fmax(swirling, torque / radius);
        }
    }
    largest->force = fmax(largest->force, swirling);
}

/* Each is at least a small share of what the flow's speed would give. Around a body in a large
 * domain the drop is near zero beside the pressures on the body, which then take its place. */
static Largest find_largest(const System *system, const Estimate *estimate, const Entry *entry) {
    const Scales *scales = &system->on.scales;
    const Entry *end = entry + system->on.mesh->groups;
    const double speed = fmax(estimate->roughness.speed, NEAR_ZERO);
    const double least = NEAR_ZERO * scales->density * scales->pressure * speed;
    Largest largest = {.drop = least};
    double stress = 0;
    for (const Entry *e = entry; e < end; e++) {
        const fcfv_loads *loads = &e->bars.loads;
        if (e->role == ROLE_NONE || e->role == ROLE_PERIODIC)
            continue;
        const double force = fmax(e->bars.load, e->bars.shear);
        largest.force = fmax(largest.force, fmax(force, least * loads->area));
        stress = fmax(stress, force / loads->area);
        if (e->role != ROLE_PORT)
            continue;
        largest.flow = fmax(largest.flow, fmax(fabs(loads->flow_rate),
                                               NEAR_ZERO * scales->velocity * speed * loads->area));
        if (!largest.lowest || loads->mean_pressure < largest.lowest->bars.loads.mean_pressure)
            largest.lowest = e;
    }
    for (const Entry *e = entry; largest.lowest && e < end; e++)
        if (e->role == ROLE_PORT)
            largest.drop = fmax(largest.drop, e->bars.loads.mean_pressure -
                                                  largest.lowest->bars.loads.mean_pressure);
    for (int z = 0; z < system->on.data->materials.zones; z++) {
        const ZoneLoad load = zone_load(system, z);
        largest.zone = fmax(largest.zone, norm(load.force));
        largest.force =
            fmax(largest.force, fmax(largest.zone, least * load.volume / scales->length));
    }
    find_largest_torque(system->on.mesh, entry, &largest);
    largest.external = largest.drop < SMALL_DROP * stress;
    largest.drop = largest.external ? stress : largest.drop;
    return largest;
}

static void judge_entry(const Judge *judge, const Entry *entry, const Largest *largest) {
    const LoadBars *own = &entry->bars;
    if (entry->role == ROLE_WALL)
        consider(judge, own->force, fmax(own->load, BESIDE_ZONE * largest->zone), largest->force,
                 "the force on", entry->group);
    if (entry->role == ROLE_WALL && largest->torque > 0)
        consider(judge, own->moment, norm(own->loads.moment), largest->torque, "the torque on",
                 entry->group);
    if (entry->role != ROLE_PORT || !largest->lowest)
        return;
    consider(judge, own->flow_rate, fabs(own->loads.flow_rate), largest->flow,
             "the flow rate through", entry->group);
    const LoadBars *lowest = &largest->lowest->bars;
    const Bar a = own->mean_pressure, b = lowest->mean_pressure;
    const Bar both = {a.scheme + b.scheme, a.walls + b.walls, a.singular + b.singular,
                      a.likely + b.likely};
    const double drop =
        largest->external ? 0 : own->loads.mean_pressure - lowest->loads.mean_pressure;
    if (entry != largest->lowest)
        consider(judge, both, drop, largest->drop, "the pressure drop from", entry->group);
}

/* A wall is judged by what its condition leaves open, and an outflow by what it carries. Values are
 * set against the scalar's range, since their zero means nothing. */
static void judge_scalar_on(const Judge *judge, const ScalarData *data, int slot,
                            const Group *group, const ScalarBars *own, double range,
                            double largest_flux) {
    static const char *const WORDS[SCALAR_LOADS][2] = {[SCALAR_MEAN] = {"mean", "on"},
                                                       [SCALAR_BULK] = {"bulk value", "at"},
                                                       [SCALAR_DEVIATION] = {"deviation", "at"},
                                                       [SCALAR_DIFFUSIVE] = {"flux", "through"}};
    const bool wall = own->flow == 0;
    const bool judged[SCALAR_LOADS] = {[SCALAR_MEAN] = wall && data->kind[slot] != SCALAR_VALUE,
                                       [SCALAR_BULK] = own->flow > 0,
                                       [SCALAR_DEVIATION] = own->flow > 0,
                                       [SCALAR_DIFFUSIVE] =
                                           wall && data->kind[slot] != SCALAR_FLUX};
    for (int q = 0; q < SCALAR_LOADS; q++) {
        const bool is_flux = q == SCALAR_DIFFUSIVE;
        char what[64 + FCFV_MOST_SCALAR_NAME];
        if (!judged[q])
            continue;
        format_text(what, sizeof what, "the %s of '%s' %s", WORDS[q][0], data->name, WORDS[q][1]);
        consider(judge, own->bar[q], is_flux ? fabs(own->value[q]) : range,
                 is_flux ? largest_flux : range, what, group);
    }
}

static bool bounds_scalars(const Discretisation *on, const Group *group) {
    return group->outer_faces > 0 && bounds_fluid(on->mesh, on->data, group->face[0]);
}

/* `bars` has room for each group. The least flux that counts is a small share of conduction's. */
static void judge_scalar(const Judge *judge, const System *system, const Estimate *estimate,
                         int scalar, ScalarBars *bars) {
    const Discretisation *on = &system->on;
    const ScalarData *data = &on->data->scalar[scalar];
    const Group *group = on->mesh->group;
    const double size = scalar_size(system, scalar);
    double flux = NEAR_ZERO * data->diffusivity * size *
                  pow(on->scales.length, mesh_components(on->mesh) - 2);
    for (int g = 0; g < on->mesh->groups; g++)
        if (bounds_scalars(on, &group[g])) {
            bars[g] = scalar_bars(system, estimate, scalar, &group[g]);
            flux = fmax(flux, fabs(bars[g].value[SCALAR_DIFFUSIVE]));
        }
    for (int g = 0; g < on->mesh->groups; g++)
        if (bounds_scalars(on, &group[g]))
            judge_scalar_on(judge, data, on->data->slot[group[g].face[0]], &group[g], &bars[g],
                            fmax(judge->scalar->range, NEAR_ZERO * size), flux);
}

/* Of its flow rate and its pressure drop, the one that is not given. */
static void judge_period(const Judge *judge, const System *system, const Estimate *estimate,
                         const Entry *entry, const Largest *largest) {
    const Period *period = period_of_group(system->on.data, entry->group);
    const double speed = fmax(estimate->roughness.speed, NEAR_ZERO) * system->on.scales.velocity;
    if (period->meter < 0)
        consider(judge, entry->bars.flow_rate, fabs(entry->bars.loads.flow_rate),
                 speed * period->area, "the flow rate through", entry->group);
    else
        consider(judge, drop_bar(system, estimate, period), fabs(found_drop(system, period)),
                 fmax(largest->drop, largest->force / period->area), "the pressure drop from",
                 entry->group);
}

Percent percent(double share) {
    Percent percent = {"over 100 %"};
    if (share < 0.995)
        format_text(percent.text, sizeof percent.text, "%.2g %%", 100 * share);
    return percent;
}

fcfv_status judge_bars(const System *system, const Estimate *estimate, Judging judging,
                       Verdict *verdict, fcfv_error *error) {
    const Mesh *mesh = system->on.mesh;
    Pool scratch = {0};
    Entry *entry = NEW(&scratch, Entry, mesh->groups);
    ScalarBars *carried = NEW(&scratch, ScalarBars, mesh->groups);
    const fcfv_status status = pool_check(&scratch, error);
    if (status != FCFV_OK) {
        pool_free(&scratch);
        return status;
    }
    for (int g = 0; g < mesh->groups; g++) {
        entry[g] = (Entry){.group = &mesh->group[g], .role = role_of(system, &mesh->group[g])};
        if (entry[g].role != ROLE_NONE)
            entry[g].bars = load_bars(system, estimate, entry[g].group, (Vector){0});
    }
    *verdict = (Verdict){0};
    const Largest largest = find_largest(system, estimate, entry);
    const Judge judge = {judging, .verdict = verdict};
    for (int g = 0; g < mesh->groups; g++) {
        if (entry[g].role == ROLE_PERIODIC)
            judge_period(&judge, system, estimate, &entry[g], &largest);
        else
            judge_entry(&judge, &entry[g], &largest);
    }
    for (int z = 0; z < system->on.data->materials.zones; z++)
        consider(&judge, zone_bar(system, estimate, z), norm(zone_load(system, z).force),
                 largest.force, "the force on the zone of",
                 &(Group){.name = system->on.data->materials.zone[z].origin});
    for (int s = 0; s < system->on.data->scalars; s++)
        judge_scalar(&(Judge){judging, verdict, &estimate->scalar[s]}, system, estimate, s,
                     carried);
    pool_free(&scratch);
    return FCFV_OK;
}
