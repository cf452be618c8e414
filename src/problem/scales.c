#include "problem/scales.h"

#include "base/sets.h"
#include "problem/materials.h"
#include "problem/periodic.h"
#include "scheme/transport/transport.h"

/* A symmetry face is across an axis if its normal is within about 25 degrees of it. */
static const double ACROSS_COSINE = 0.9;
/* Keeps round-off from choosing between two widths that are equal in a square or a cube. */
static const double CLEARLY_LESS = 0.999;
/* A force that varies by less than this share of its mean is uniform but for round-off. */
static const double UNIFORM_FORCE = 1e-9;
/* A speed below this share of what the mean force could drive is the round-off of a still fluid. */
static const double STILL = 1e-7;
/* The largest speed in a plane channel of width w is w^2 grad p / (8 nu). */
static const double CHANNEL_FRICTION = 8;
/* Pressures of up to a thousand units leave the residual the digits that the tolerance asks for.
 * Past that, its unit grows with them. */
static const double LARGEST_PRESSURE = 1e3;
/* As a share of the domain's width: its square is 1e-5 of the width's. */
static const double NEGLIGIBLE_LENGTH = 0.003;

/* Each pass at least halves the logarithm of the error in a buoyant speed. */
enum { BUOYANCY_PASSES = 8 };

static double longest_side(const Vector lower, const Vector upper) {
    return fmax(upper[0] - lower[0], fmax(upper[1] - lower[1], upper[2] - lower[2]));
}

/* What reaches the axis of a revolved mesh is twice as wide as it is drawn. */
static Box whole_box(const Mesh *mesh, Box box) {
    double *lower = &box.lower[mesh->radial], *upper = &box.upper[mesh->radial];
    if (mesh->revolved && *lower * *upper == 0) {
        *upper -= *lower;
        *lower = -*upper;
    }
    return box;
}

/* The size of the smallest body: a connected set of velocity faces. One that a periodic side cuts
 * goes on beyond it, so it does not count. */
static double smallest_body(const Mesh *mesh, const FlowData *data, int *parent, Box *box) {
    for (int p = 0; p < mesh->points; p++) {
        parent[p] = p;
        box[p] = box_empty();
    }
    for (int f = 0; f < mesh->faces; f++)
        for (int k = mesh->face_start[f] + 1;
             data->kind[f] == FACE_VELOCITY && k < mesh->face_start[f + 1]; k++)
            join_sets(parent, mesh->face_point[k], mesh->face_point[k - 1]);
    for (int p = 0; p < mesh->points; p++)
        box_enclose(&box[find_root(parent, p)], mesh->point[p]);
    for (int f = 0; f < mesh->faces; f++)
        for (int k = 0; face_twin(data, f) >= 0 && k < mesh_face_size(mesh, f); k++)
            box[find_root(parent, mesh_face_corners(mesh, f)[k])] = box_empty();
    double smallest = INFINITY;
    for (int p = 0; p < mesh->points; p++) {
        const Box whole = whole_box(mesh, box[p]);
        const double size = longest_side(whole.lower, whole.upper);
        if (size > 0)
            smallest = MIN(smallest, size);
    }
    return smallest;
}

/* The width of the domain: its extent across, or 2 d V / A where it is bent or oblique. Symmetry
 * and periodic faces do not bound the real domain, so they count for neither. */
static double domain_width(const Mesh *mesh, const FlowData *data) {
    bool mirrored[3] = {false};
    double volume = 0, area = 0;
    for (int c = 0; c < mesh->cells; c++)
        volume += mesh->cell_volume[c];
    for (int f = 0; f < mesh->faces; f++) {
        if (data->kind[f] != FACE_INTERIOR && data->kind[f] != FACE_SYMMETRY)
            area += mesh->face_area[f];
        for (int a = 0; (data->kind[f] == FACE_SYMMETRY || face_twin(data, f) >= 0) && a < 3; a++)
            mirrored[a] |= fabs(mesh->face_normal[f][a]) > ACROSS_COSINE;
    }
    Box box = box_empty();
    box_enclose(&box, mesh->lower);
    box_enclose(&box, mesh->upper);
    box = whole_box(mesh, box);
    double width = longest_side(box.lower, box.upper);
    for (int a = 0; a < mesh->dimension; a++)
        if (!mirrored[a])
            width = MIN(width, box_extent(&box, a));
    const double hydraulic = 2 * mesh_components(mesh) * volume;
    return hydraulic < CLEARLY_LESS * width * area ? hydraulic / area : width;
}

fcfv_status natural_length(const Mesh *mesh, const FlowData *data, double *length,
                           fcfv_error *error) {
    Pool scratch = {0};
    int *parent = NEW(&scratch, int, mesh->points);
    Box *box = NEW(&scratch, Box, mesh->points);
    const fcfv_status status = pool_check(&scratch, error);
    if (status == FCFV_OK)
        *length = fmin(domain_width(mesh, data), smallest_body(mesh, data, parent, box));
    pool_free(&scratch);
    return status;
}

/* What drives the flow. A uniform force does so only through the open faces, as a head. */
typedef struct {
    double speed, shear;
    double head; /* the range of p - f.x over the open faces, with f the mean force */
    double mean_force, varying_force;
    PeriodicDrive periodic;
} Drive;

static void measure_force(const Mesh *mesh, const FlowData *data, Vector mean, Drive *drive) {
    double volume = 0;
    for (int c = 0; c < mesh->cells; c++) {
        add_scaled(mean, mesh->cell_volume[c], cell_force(data, c));
        volume += mesh->cell_volume[c];
    }
    set_scaled(mean, 1 / volume, mean);
    mesh_resultant(mesh, mean);
    drive->mean_force = norm(mean);
    for (int c = 0; c < mesh->cells; c++)
        drive->varying_force = fmax(drive->varying_force, distance(cell_force(data, c), mean));
    if (drive->varying_force < UNIFORM_FORCE * drive->mean_force)
        drive->varying_force = 0;
}

static Drive measure_drive(const Mesh *mesh, const FlowData *data) {
    Drive drive = {0};
    Vector force = {0};
    measure_force(mesh, data, force, &drive);
    drive.periodic = measure_periodic_drive(mesh, data, force);
    double lowest = INFINITY, highest = -INFINITY;
    for (int f = 0; f < mesh->faces; f++) {
        const Datum *datum = face_datum(data, f);
        if (data->kind[f] == FACE_VELOCITY)
            drive.speed = fmax(drive.speed, norm(datum->value));
        if (!is_open(data->kind[f]))
            continue;
        Vector x;
        subtract(mesh->face_centre[f], mesh->lower, x);
        const double head =
            datum->pressure - data->piece[face_piece(mesh, f)].pressure - dot(force, x);
        lowest = MIN(lowest, head);
        highest = MAX(highest, head);
        drive.shear = fmax(drive.shear, norm(datum->value));
    }
    drive.head = fmax(highest - lowest, 0);
    return drive;
}

/* The speed at which a pressure gradient along `run` meets the friction of a channel of this width,
 * or inertia or a porous zone if those come first. */
static double driven_speed(const fcfv_problem *problem, const FlowData *data, double gradient,
                           double width, double run) {
    const double nu = viscosity_at_stress(problem, data, gradient * width / 2);
    const double viscous = fmin(gradient * width * width / (CHANNEL_FRICTION * nu),
                                seepage_speed(problem, data, gradient));
    return problem->equations == FCFV_STOKES ? viscous : fmin(viscous, sqrt(2 * gradient * run));
}

static double natural_velocity(const fcfv_problem *problem, const FlowData *data,
                               const Drive *drive, double length, double extent) {
    const double local = fmax(drive->varying_force, CHANNEL_FRICTION * drive->shear / length);
    const double velocity =
        fmax(drive->speed, fmax(driven_speed(problem, data, local, length, length),
                                driven_speed(problem, data, drive->head / extent, length, extent)));
    const PeriodicDrive *periodic = &drive->periodic;
    if (periodic->speed > 0 || periodic->gradient > 0)
        return fmax(fmax(velocity, periodic->speed),
                    driven_speed(problem, data, periodic->gradient, length, periodic->run));
    if (data->materials.function && drive->speed > 0) /* weight could thin it beyond all measure */
        return velocity;
    const double idle = driven_speed(problem, data, drive->mean_force, length, length);
    return velocity > STILL * idle ? velocity : 0;
}

/* The force on fluid in the middle of the scalars' ranges. */
static double uniform_buoyancy(const FlowData *data) {
    Vector force = {0};
    for (int s = 0; s < data->scalars; s++) {
        const ScalarData *scalar = &data->scalar[s];
        add_scaled(force, (scalar->lowest + scalar->highest) / 2 - scalar->reference,
                   scalar->buoyancy);
    }
    return norm(force);
}

/* The speed that a scalar's buoyancy drives, where that or `speed` carries it. A viscous fluid
 * rises no faster than its boundary layer conducts: at sqrt(Ra) kappa / L. Faster flow leaves a
 * flux or a source less time to act, so the two are found in turn. */
static double buoyant_speed(const fcfv_problem *problem, const FlowData *data,
                            const ScalarData *scalar, double length, double speed) {
    const double prandtl = viscosity_at_rate(problem, data, scalar->diffusivity / length / length) /
                           scalar->diffusivity;
    double own = 0;
    for (int pass = 0; pass < BUOYANCY_PASSES; pass++) {
        const Scales trial = {length, .velocity = fmax(own, speed)};
        const double force = norm(scalar->buoyancy) * scalar_spread(scalar, &trial) / 2;
        const double driven = fmin(driven_speed(problem, data, force, length, length),
                                   sqrt(2 * force * length / prandtl));
        own = own > 0 ? sqrt(own * driven) : driven;
    }
    return own;
}

/* Where fluid can pass through, the uniform part drives it too, as in a chimney. */
static double add_buoyant_speed(const Mesh *mesh, const fcfv_problem *problem, const FlowData *data,
                                double length, double speed) {
    bool passes = false;
    for (int f = 0; data->scalars > 0 && f < mesh->faces; f++)
        passes |=
            mesh_on_boundary(mesh, f) && (is_open(data->kind[f]) || data->kind[f] == FACE_INTERIOR);
    if (passes && speed == 0 && uniform_buoyancy(data) > 0)
        speed = driven_speed(problem, data, uniform_buoyancy(data), length, length);
    for (int s = 0; s < data->scalars; s++)
        if (is_buoyant(&data->scalar[s]))
            speed = fmax(speed, buoyant_speed(problem, data, &data->scalar[s], length, speed));
    return speed;
}

double speed_of_data(const Mesh *mesh, const fcfv_problem *problem, const FlowData *data,
                     double length) {
    const Drive drive = measure_drive(mesh, data);
    return natural_velocity(problem, data, &drive, length, longest_side(mesh->lower, mesh->upper));
}

fcfv_status find_scales(const Mesh *mesh, const fcfv_problem *problem, const FlowData *data,
                        Scales *scales, fcfv_error *error) {
    return find_scales_for(mesh, problem, data, 0, scales, error);
}

fcfv_status find_scales_for(const Mesh *mesh, const fcfv_problem *problem, const FlowData *data,
                            double speed, Scales *scales, fcfv_error *error) {
    const double extent = longest_side(mesh->lower, mesh->upper);
    const Drive drive = measure_drive(mesh, data);
    double length = 0;
    TRY(natural_length(mesh, data, &length, error));
    speed = fmax(speed, natural_velocity(problem, data, &drive, length, extent));
    speed = add_buoyant_speed(mesh, problem, data, length, speed);
    const double weight =
        (drive.mean_force + drive.periodic.gradient + uniform_buoyancy(data)) * extent;
    /* If nothing moves, any will do. */
    const double velocity = speed > 0 ? speed : viscosity_at_rate(problem, data, 1) / length;

    const double L = problem->length > 0 ? problem->length : length;
    const double U = problem->velocity > 0 ? problem->velocity : velocity;
    const double nu = viscosity_at_rate(problem, data, U / L);
    const double P = fmax(U * (problem->equations == FCFV_STOKES ? nu / L : MAX(U, nu / L)),
                          blocking_drag(problem, data, U) * extent / LARGEST_PRESSURE);
    *scales = (Scales){.length = L,
                       .velocity = U,
                       .pressure = P,
                       .density = problem->density,
                       .viscosity = nu,
                       .reynolds = U * L / nu,
                       .residual = fmax(1, (drive.head + weight) / (LARGEST_PRESSURE * P)),
                       .natural_length = length,
                       .natural_reynolds =
                           velocity * length / viscosity_at_rate(problem, data, velocity / length)};
    if (!isnormal(P) || !isnormal(U * U / P) || !isnormal(nu * U / (L * P)) ||
        !isfinite(scales->residual))
        return FAIL(
            error, FCFV_BAD_INPUT,
            "length %g, velocity %g and kinematic viscosity %g are too far apart to compute "
            "with; check their units",
            L, U, nu);
    return FCFV_OK;
}

Model scaled_model(const Mesh *mesh, const fcfv_problem *problem, const Scales *scales) {
    const double U = scales->velocity, P = scales->pressure;
    return (Model){.dimension = mesh->dimension,
                   .nu = scales->viscosity * U / (scales->length * P),
                   .inertia = problem->equations == FCFV_STOKES ? 0 : U * U / P,
                   .thickening = 1,
                   .beta = problem->beta,
                   .tau_p = problem->tau_p,
                   .xi = problem->xi,
                   .negligible_length = NEGLIGIBLE_LENGTH * scales->natural_length / scales->length,
                   .lax_friedrichs = problem->riemann == FCFV_LAX_FRIEDRICHS,
                   .frozen = problem->jacobian == FCFV_FROZEN};
}
