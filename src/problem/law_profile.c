/* In a channel or a round pipe of radius R, the stress of any fluid rises in proportion to
 *
 *     xi = r / R = sqrt(1 - phi / max phi),
 *
 * where -laplace(phi) = 1 is the Newtonian profile. So u = R int_xi^1 shear_rate(xi' wall stress).
 * Any other section is given the same function of its own phi, which is then an approximation. */
#include "problem/law_profile.h"

#include <string.h>

#include "mesh/basis.h"
#include "problem/materials.h"

/* The profile is tabulated at shear rates from the wall's down by this many factors of e. */
static const double SPAN = 14;
enum { KNOTS = 2000 };
/* Each pass removes at least about half of the error of the wall's shear rate. */
enum { PASSES = 24 };

/* u over R times the wall's shear rate, from the wall inwards. */
typedef struct {
    double xi[KNOTS], u[KNOTS];
} Shape;

typedef struct {
    double phi, weight;
    double mode[sizeof(Profile) / sizeof(double)];
} Sample;

typedef struct {
    Pool pool;
    int samples;
    Sample *sample;
    double highest; /* phi */
} Section;

static void find_shape(const Materials *materials, double wall_rate, Shape *shape) {
    const double wall = call_law(materials, wall_rate), ratio = exp(-SPAN / KNOTS);
    double rate = 1;
    shape->xi[0] = 1;
    shape->u[0] = 0;
    for (int k = 1; k < KNOTS; k++) {
        const double next = k + 1 < KNOTS ? rate * ratio : 0;
        const double xi = next > 0 ? next * call_law(materials, next * wall_rate) / wall : 0;
        shape->xi[k] = fmax(fmin(xi, shape->xi[k - 1]), 0); /* a faulty law is refused later */
        shape->u[k] = shape->u[k - 1] + (rate + next) / 2 * (shape->xi[k - 1] - shape->xi[k]);
        rate = next;
    }
}

/* A facet may reach beyond a convex wall, where the profile goes on straight. */
static double speed_at(const Shape *shape, const Section *section, double phi) {
    const double xi = sqrt(fmax(1 - phi / section->highest, 0));
    if (xi >= 1)
        return 1 - xi;
    int outer = 0, inner = KNOTS - 1;
    while (inner - outer > 1)
        *(shape->xi[(outer + inner) / 2] > xi ? &outer : &inner) = (outer + inner) / 2;
    const double share = (shape->xi[outer] - xi) / (shape->xi[outer] - shape->xi[inner]);
    return shape->u[outer] + share * (shape->u[inner] - shape->u[outer]);
}

static Sample sample_at(const Basis *basis, const RulePoint *point, const Profile profile) {
    double mode[MOST_MODES];
    Sample sample = {.weight = point->weight};
    basis_evaluate(basis, point, 1, (Vector){0}, mode);
    for (int i = 0; i < basis->modes; i++) {
        sample.mode[i] = mode[i];
        sample.phi += mode[i] * profile[i];
    }
    return sample;
}

static int count_points(const Shell *shell, int facet) {
    return mesh_face_rule(shell->mesh, shell->face[facet], 2 * PROFILE_DEGREE, NULL);
}

/* The peak may lie on an axis or a plane of symmetry, so the corners are searched too. */
static fcfv_status sample_facet(const Shell *shell, int facet, const Profile profile,
                                Section *section, fcfv_error *error) {
    const int face = shell->face[facet], points = count_points(shell, facet);
    double coefficient[MOST_MODES * MOST_MODES];
    RulePoint *point = NEW(&section->pool, RulePoint, points);
    TRY(pool_check(&section->pool, error));
    mesh_face_rule(shell->mesh, face, 2 * PROFILE_DEGREE, point);
    const Basis basis =
        basis_of_face(shell->mesh, face, PROFILE_DEGREE, point, points, coefficient);
    for (int q = 0; q < points; q++) {
        section->sample[section->samples] = sample_at(&basis, point + q, profile);
        section->highest = fmax(section->highest, section->sample[section->samples++].phi);
    }
    for (int slot = shell->start[facet]; slot < shell->start[facet + 1]; slot++) {
        RulePoint corner = {0};
        subtract(shell_point(shell, slot), shell->mesh->face_centre[face], corner.x);
        section->highest = fmax(section->highest, sample_at(&basis, &corner, profile).phi);
    }
    pool_release(&section->pool, point);
    return FCFV_OK;
}

/* Of the shape, or of phi if that is NULL. */
static double mean_speed(const Section *section, const Shape *shape) {
    double sum = 0, area = 0;
    for (const Sample *s = section->sample; s < section->sample + section->samples; s++) {
        sum += s->weight * (shape ? speed_at(shape, section, s->phi) : s->phi);
        area += s->weight;
    }
    return sum / area;
}

static void settle_shape(const Materials *materials, const Section *section, double speed,
                         Shape *shape) {
    /* This is the half-width of a channel, and the radius of a pipe. */
    const double radius =
        2 * sqrt(section->highest * (section->highest / mean_speed(section, NULL) - 1));
    double wall_rate = 4 * speed / radius;
    for (int pass = 0; pass < PASSES; pass++) {
        find_shape(materials, wall_rate, shape);
        const double reached = wall_rate * radius * mean_speed(section, shape);
        wall_rate *= reached > 0 ? pow(speed / reached, 2.0 / 3) : 1;
    }
}

static const Sample *project_facet(const Section *section, const Shape *shape, const Sample *sample,
                                   int points, Profile profile) {
    double area = 0;
    memset(profile, 0, sizeof(Profile));
    for (int q = 0; q < points; q++)
        area += sample[q].weight;
    for (int q = 0; q < points; q++) {
        const double term = sample[q].weight / area * speed_at(shape, section, sample[q].phi);
        for (int i = 0; i < COUNT(sample->mode); i++)
            profile[i] += term * sample[q].mode[i];
    }
    return sample + points;
}

static fcfv_status fit(const Shell *shell, const Materials *materials, const int *patch, int own,
                       double speed, Profile *profile, Section *section, fcfv_error *error) {
    size_t points = 0;
    for (int f = 0; f < shell->facets; f++)
        points += patch[f] == own ? (size_t)count_points(shell, f) : 0;
    section->sample = NEW(&section->pool, Sample, points);
    Shape *shape = NEW(&section->pool, Shape, 1);
    TRY(pool_check(&section->pool, error));
    for (int f = 0; f < shell->facets; f++)
        if (patch[f] == own)
            TRY(sample_facet(shell, f, profile[f], section, error));
    settle_shape(materials, section, speed, shape);
    const Sample *next = section->sample;
    for (int f = 0; f < shell->facets; f++)
        if (patch[f] == own)
            next = project_facet(section, shape, next, count_points(shell, f), profile[f]);
    return FCFV_OK;
}

fcfv_status fit_profile_to_law(const Shell *shell, const FlowData *data, const int *patch,
                               int section, double speed, Profile *profile, fcfv_error *error) {
    if (!data->materials.function || !isnormal(speed))
        return FCFV_OK;
    Section own = {0};
    const fcfv_status status =
        fit(shell, &data->materials, patch, section, fabs(speed), profile, &own, error);
    pool_free(&own.pool);
    return status;
}
