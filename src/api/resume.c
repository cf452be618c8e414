/* What an unsteady run adds to a restart file. docs/restart.md lists the arrays. */
#include <string.h>

#include "api/unsteady.h"
#include "system/scalars.h"

enum {
    CLOCK,
    PACE,
    SPAN,
    SHEAR,
    SOURCE,
    FIRST_LEVEL,
    UNITS = FIRST_LEVEL + MOST_LEVELS,
    ATTACHMENTS
};

/* The largest count that a double holds exactly. */
static const double MOST_STEPS = 0x1p53;

typedef struct {
    struct {
        double time, steps;
    } clock;
    struct {
        double layout, velocity_unit, pressure_unit;
        double levels, settled, wanted, taken, held, largest, sigma, time[MOST_LEVELS];
    } pace;
    struct {
        double layout, from, duration;
    } span;
    Attachment attached[ATTACHMENTS + 1];
} Luggage;

#define NUMBERS(object) (double *)&(object), sizeof(object) / sizeof(double)

static void list_luggage(const Unsteady *unsteady, Luggage *luggage) {
    static const char *const LEVEL_NAMES[MOST_LEVELS] = {"level_a", "level_b", "level_c",
                                                         "level_d"};
    const Stepper *stepper = &unsteady->stepper;
    const size_t stored = (size_t)stepper->equations->stored;
    const size_t faces = (size_t)mesh_boundary_faces(unsteady->schedule.mesh);
    Attachment *own = luggage->attached;
    own[CLOCK] = (Attachment){"time", NUMBERS(luggage->clock), .of_mesh = false};
    own[PACE] = (Attachment){"time_steps", NUMBERS(luggage->pace), .of_mesh = true};
    own[SPAN] = (Attachment){"averaging", NUMBERS(luggage->span), .of_mesh = true};
    own[SHEAR] = (Attachment){"wall_shear_sums", (double *)unsteady->averages.sums,
                              faces * sizeof(ShearSums) / sizeof(double), .of_mesh = true};
    own[SOURCE] = (Attachment){"time_source", stepper->source, stored, .of_mesh = true};
    for (int l = 0; l < MOST_LEVELS; l++)
        own[FIRST_LEVEL + l] =
            (Attachment){LEVEL_NAMES[l], stepper->level[l],
                         (size_t)stepper->equations->size + stored, .of_mesh = true};
    const size_t scalars = (size_t)unsteady->schedule.data->scalars;
    if (scalars > 0)
        own[UNITS] = (Attachment){"scalar_units", (double *)unsteady->filed_units,
                                  scalars * sizeof(ScalarUnits) / sizeof(double), .of_mesh = true};
}

/* FNV-1a, by numbers instead of bytes, so that it is the same in any byte order. */
static uint32_t mix(uint32_t hash, int number) {
    return (hash ^ (uint32_t)number) * 16777619U;
}

/* The arrays are in the solver's own order, so they serve only where that is the same. */
static uint32_t hash_numbering(const Mesh *mesh) {
    uint32_t hash = mix(mix(2166136261U, mesh->axes[0]), mesh->axes[1]);
    for (int k = 0; k < mesh->cell_start[mesh->cells]; k++)
        hash = mix(hash, mesh->cell_face[k]);
    return hash;
}

static uint32_t hash_scalar(uint32_t hash, const ScalarData *scalar) {
    for (const char *c = scalar->name; *c; c++)
        hash = mix(hash, *c);
    return mix(hash, is_buoyant(scalar));
}

static uint32_t hash_layout(const System *system) {
    uint32_t hash = mix(hash_numbering(system->on.mesh), system->on.degree);
    for (int f = 0; f < system->on.mesh->faces; f++)
        hash = mix(hash, is_given(QUANTITY_VELOCITY, system->on.data->kind[f]));
    for (int s = 0; s < system->on.data->scalars; s++)
        hash = hash_scalar(hash, &system->on.data->scalar[s]);
    return hash;
}

fcfv_status save_unsteady(const Unsteady *unsteady, const char *path, fcfv_error *error) {
    const System *system = unsteady->transient.system;
    const March *march = &unsteady->stepper.march;
    if (march->steps == 0 && !march->settled)
        return save_restart(system, NULL, path, error);
    Luggage luggage = {.clock = {march->time[0], (double)march->steps},
                       .pace = {hash_layout(system), system->on.scales.velocity,
                                system->on.scales.pressure, march->levels, march->settled,
                                march->wanted, march->taken, march->held, march->largest,
                                .sigma = march->sigma},
                       .span = {hash_numbering(system->on.mesh), unsteady->averages.from,
                                unsteady->averages.duration}};
    memcpy(luggage.pace.time, march->time, sizeof march->time);
    for (int s = 0; s < system->on.data->scalars; s++)
        unsteady->filed_units[s] = system_scalar_units(system, s);
    list_luggage(unsteady, &luggage);
    return save_restart(system, luggage.attached, path, error);
}

static bool has_history(const Luggage *luggage, const System *system) {
    const double levels = luggage->pace.levels, *time = luggage->pace.time;
    bool sound = luggage->attached[PACE].loaded && luggage->pace.layout == hash_layout(system) &&
                 levels >= 1 && levels <= MOST_LEVELS && time[0] == luggage->clock.time &&
                 luggage->pace.wanted > 0 && luggage->pace.taken > 0 &&
                 luggage->pace.velocity_unit > 0 && luggage->pace.pressure_unit > 0;
    for (int l = 1; sound && l < (int)levels; l++)
        sound = time[l] < time[l - 1];
    for (int a = SOURCE; a < ATTACHMENTS && luggage->attached[a].name; a++)
        sound = sound && luggage->attached[a].loaded;
    return sound;
}

/* A level is x and then q. The source is a sum of the q whose weights add up to sigma. */
static void convert_scalar(Unsteady *unsteady, int scalar) {
    const System *system = unsteady->transient.system;
    Stepper *stepper = &unsteady->stepper;
    const ScalarUnits old = unsteady->filed_units[scalar],
                      own = system_scalar_units(system, scalar);
    const double factor = old.scale / own.scale, shift = (old.offset - own.offset) / own.scale;
    const int modes = system_scalar_mode_count(system, ON_CELLS);
    const int64_t first = unsteady->transient.velocities + stored_scalar(&system->on, scalar, 0);
    for (int l = 0; l < MOST_LEVELS; l++)
        system_convert_scalar(system, scalar, factor, shift, stepper->level[l]);
    for (int k = 0; k < system->on.mesh->cells * modes; k++) {
        const double added = k % modes == 0 ? shift : 0;
        for (int l = 0; l < MOST_LEVELS; l++) {
            double *q = stepper->level[l] + stepper->equations->size + first + k;
            *q = factor * *q + added;
        }
        stepper->source[first + k] =
            factor * stepper->source[first + k] + stepper->march.sigma * added;
    }
}

/* The scales follow the span of time, so they may differ from the file's. */
static void resume_history(const Luggage *luggage, Unsteady *unsteady) {
    const Transient *transient = &unsteady->transient;
    Stepper *stepper = &unsteady->stepper;
    const Evolution *equations = stepper->equations;
    const System *system = transient->system;
    const double velocity = luggage->pace.velocity_unit / system->on.scales.velocity;
    const double pressure = luggage->pace.pressure_unit / system->on.scales.pressure;
    const double factor[QUANTITIES] = {
        [QUANTITY_VELOCITY] = velocity, [QUANTITY_PRESSURE] = pressure, [QUANTITY_SCALAR] = 1};
    March *march = &stepper->march;
    march->levels = (int)luggage->pace.levels;
    march->settled = luggage->pace.settled != 0;
    march->wanted = luggage->pace.wanted;
    march->taken = luggage->pace.taken;
    march->held = (int)fmin(fmax(luggage->pace.held, 0), MOST_LEVELS);
    march->largest = velocity * luggage->pace.largest;
    march->sigma = luggage->pace.sigma;
    memcpy(march->time, luggage->pace.time, sizeof march->time);
    for (int l = 0; l < MOST_LEVELS; l++) {
        for (int k = 0; k < equations->size; k++)
            stepper->level[l][k] *= factor[transient->quantity[k]];
        for (int k = 0; k < transient->velocities; k++)
            (stepper->level[l] + equations->size)[k] *= velocity;
    }
    for (int k = 0; k < transient->velocities; k++)
        stepper->source[k] *= velocity;
    for (int s = 0; s < system->on.data->scalars; s++)
        convert_scalar(unsteady, s);
    memcpy(stepper->x, stepper->level[0], (size_t)equations->size * sizeof(double));
}

static void resume_averages(const Luggage *luggage, WallAverages *averages, Monitor *monitor) {
    const double now = luggage->clock.time;
    const bool fits = luggage->attached[SPAN].loaded && luggage->attached[SHEAR].loaded &&
                      luggage->span.layout == hash_numbering(averages->system->on.mesh);
    if (fits && luggage->span.from == averages->from) {
        averages->duration = fmax(luggage->span.duration, 0);
        averages->has_last = true;
        return;
    }
    averages_clear(averages);
    if (averages->from < now)
        monitor_say(monitor, FCFV_EVENT_WARNING,
                    "the averages of the wall shear begin at t = %.9g, as the restart file has "
                    "none from %.9g on this mesh",
                    now, averages->from);
}

fcfv_status load_unsteady(Unsteady *unsteady, const char *path, Monitor *monitor,
                          fcfv_error *error) {
    System *system = unsteady->transient.system;
    Stepper *stepper = &unsteady->stepper;
    March *march = &stepper->march;
    Luggage luggage = {0};
    list_luggage(unsteady, &luggage);
    TRY(load_restart(system, luggage.attached, path, monitor, error));
    const bool resumes = luggage.attached[CLOCK].loaded;
    if (!resumes)
        luggage.clock.time = stepper->rules.start;
    *march = (March){.time = {luggage.clock.time},
                     .steps = (int64_t)fmin(fmax(luggage.clock.steps, 0), MOST_STEPS)};
    stepper->chord.sigma = 0;
    if (resumes && has_history(&luggage, system))
        resume_history(&luggage, unsteady);
    else if (resumes)
        monitor_say(monitor, FCFV_EVENT_NOTE,
                    "the restart file's steps are of another mesh, scheme or degree, or of other "
                    "scalars, so stepping "
                    "starts afresh at t = %.9g",
                    march->time[0]);
    resume_averages(&luggage, &unsteady->averages, monitor);
    TRY(stepper->equations->pose(stepper->equations->context, march->time[0], march->sigma,
                                 stepper->source, error));
    return settle_solution(system, &(MassBalance){0}, error);
}
