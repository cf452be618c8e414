/* Each bar as a share of its quantity. A quantity near zero is judged against the largest of its
 * kind instead. */
#include "base/format.h"
#include "results/estimate.h"

/* A quantity is near zero if it is within its own bar, or under this share of the largest. */
static const double NEAR_ZERO = 1e-3;

typedef enum { ROLE_NONE, ROLE_WALL, ROLE_PORT } Role;

/* A port lets fluid through. A slip wall has a force worth judging only if it is curved. */
static Role role_of(const System *system, const Group *group) {
    const Discretisation *on = &system->on;
    double through = 0, along = 0;
    bool wall = false;
    for (int k = 0; k < loaded_faces(group); k++) {
        const int f = group->face[k];
        if (!mesh_on_boundary(on->mesh, f))
            return ROLE_NONE;
        if (is_open(on->data->kind[f]))
            return ROLE_PORT;
        const double *u = face_datum(on->data, f)->value;
        through += on->mesh->face_area[f] * fabs(dot(u, on->mesh->face_normal[f]));
        along += on->mesh->face_area[f] * norm(u);
        wall |= on->data->kind[f] == FACE_VELOCITY || is_curved(on->data, f);
    }
    return through > NEAR_ZERO * along ? ROLE_PORT : wall ? ROLE_WALL : ROLE_NONE;
}

typedef struct {
    const Group *group;
    Role role;
    LoadBars bars;
} Entry;

typedef struct {
    bool regular;
    Verdict *verdict;
} Judge;

static void consider(const Judge *judge, Bar bar, double size, double largest, const char *what,
                     const Group *group) {
    const double whole = whole_bar(bar);
    const double against = size <= fmax(whole, NEAR_ZERO * largest) ? largest : size;
    if ((judge->regular && bar.singular > 0) || !(whole > judge->verdict->share * against))
        return;
    *judge->verdict = (Verdict){whole / against, bar.walls / against, bar.singular > whole / 2, ""};
    format_text(judge->verdict->what, sizeof judge->verdict->what, "%s '%.200s'", what,
                group->name);
}

/* The largest of each kind is at least a small share of what the flow's speed would give. */
static void judge_entries(const System *system, const Estimate *estimate, const Entry *entry,
                          const Judge *judge) {
    const Scales *scales = &system->on.scales;
    const Entry *end = entry + system->on.mesh->groups, *lowest = NULL;
    const double speed = fmax(estimate->roughness.speed, NEAR_ZERO);
    const double stress = NEAR_ZERO * scales->density * scales->pressure * speed;
    double force = 0, flow = 0, drop = stress;
    for (const Entry *e = entry; e < end; e++) {
        const fcfv_loads *loads = &e->bars.loads;
        if (e->role == ROLE_WALL)
            force =
                fmax(force, fmax(fmax(norm(loads->force), e->bars.shear), stress * loads->area));
        if (e->role != ROLE_PORT)
            continue;
        flow = fmax(
            flow, fmax(fabs(loads->flow_rate), NEAR_ZERO * scales->velocity * speed * loads->area));
        lowest = !lowest || loads->mean_pressure < lowest->bars.loads.mean_pressure ? e : lowest;
    }
    for (const Entry *e = entry; lowest && e < end; e++)
        if (e->role == ROLE_PORT)
            drop = fmax(drop, e->bars.loads.mean_pressure - lowest->bars.loads.mean_pressure);
    for (const Entry *e = entry; e < end; e++) {
        const LoadBars *own = &e->bars;
        if (e->role == ROLE_WALL)
            consider(judge, own->force, norm(own->loads.force), force, "the force on", e->group);
        if (e->role != ROLE_PORT || !lowest)
            continue;
        consider(judge, own->flow_rate, fabs(own->loads.flow_rate), flow, "the flow rate through",
                 e->group);
        const Bar a = own->mean_pressure, b = lowest->bars.mean_pressure;
        if (e != lowest)
            consider(judge, (Bar){a.scheme + b.scheme, a.walls + b.walls, a.singular + b.singular},
                     own->loads.mean_pressure - lowest->bars.loads.mean_pressure, drop,
                     "the pressure drop from", e->group);
    }
}

fcfv_status judge_bars(const System *system, const Estimate *estimate, bool regular,
                       Verdict *verdict, fcfv_error *error) {
    const Mesh *mesh = system->on.mesh;
    Pool scratch = {0};
    Entry *entry = NEW(&scratch, Entry, mesh->groups);
    TRY(pool_check(&scratch, error));
    for (int g = 0; g < mesh->groups; g++) {
        entry[g] = (Entry){.group = &mesh->group[g], .role = role_of(system, &mesh->group[g])};
        if (entry[g].role != ROLE_NONE)
            entry[g].bars = load_bars(system, estimate, entry[g].group, (Vector){0});
    }
    *verdict = (Verdict){0};
    judge_entries(system, estimate, entry, &(Judge){regular, verdict});
    pool_free(&scratch);
    return FCFV_OK;
}
