/* What is read from an element: its polynomials, the loads on its faces, and its power. */
#include "scheme/high_order/element.h"

/* The flow where the cell's basis has the values phi, for the first `modes` of them. */
static FlowValues flow_at(const Element *e, const double *phi, int modes) {
    const int m = e->modes.pressure;
    FlowValues flow = {0};
    for (int j = 0; j < modes; j++)
        add_scaled(flow.u, phi[j], e->u[e->own + j]);
    for (int l = 0; l < MIN(modes, m); l++) {
        flow.p += phi[l] * e->p[l];
        for (int b = 0; b < e->modes.d; b++)
            for (int a = 0; a < e->modes.d; a++)
                flow.G[a][b] += phi[l] * e->G[b * m + l][a];
    }
    return flow;
}

static double net_flow(const Element *e) {
    double sum = 0;
    for (int i = 0; i < e->sides; i++)
        sum += side_flow(e, &e->side[i], e->side[i].space->passing);
    return sum;
}

static double side_pressure(const Element *e, const Side *side) {
    double mean = 0;
    for (int l = 0; l < e->modes.pressure; l++)
        mean += side->seen->trace[l] * e->p[l];
    return mean;
}

void high_order_values(const Discretisation *on, const CellUnknowns *x, CellValues *values) {
    Element e;
    element_gather_leading(on, x, 1, &e);
    values->mean = flow_at(&e, (double[]){1}, 1);
    values->mean.J = net_flow(&e);
    for (int i = 0; i < e.sides; i++)
        values->face_pressure[i] = side_pressure(&e, &e.side[i]);
}

enum { MOST_COLUMNS = 16 }; /* p, and each component of u with its gradient; padded */

/* Writes those polynomials in monomials, and returns the number of columns. */
static int expand_flow(const Element *e, double *in_monomials) {
    const int d = e->modes.d, m = e->modes.pressure, n = e->modes.cell;
    const int columns = padded(1 + d + d * d);
    double in_modes[MOST_MODES * MOST_COLUMNS];
    memset(in_modes, 0, (size_t)(n * columns) * sizeof(double));
    memset(in_monomials, 0, (size_t)(n * columns) * sizeof(double));
    for (int j = 0; j < n; j++) {
        double *next = in_modes + j * columns;
        *next++ = j < m ? e->p[j] : 0;
        for (int a = 0; a < d; a++) {
            *next++ = e->u[e->own + j][a];
            for (int b = 0; b < d; b++)
                *next++ = j < m ? e->G[b * m + j][a] : 0;
        }
    }
    product_add(n, columns, n, 1, as_stored(e->space->basis.coefficient, padded(n)), in_modes,
                columns, in_monomials, columns);
    return columns;
}

ALWAYS_INLINE void read_columns(int d, const double *next, FlowValues *flow) {
    *flow = (FlowValues){.p = *next++};
    for (int a = 0; a < d; a++) {
        flow->u[a] = *next++;
        for (int b = 0; b < d; b++)
            flow->G[a][b] = *next++;
    }
}

void high_order_evaluate(const Discretisation *on, const CellUnknowns *x, const RulePoint *point,
                         int points, const Vector shift, FlowValues *values) {
    Element e;
    double in_monomials[MOST_MODES * MOST_COLUMNS], table[BASIS_POINTS * MOST_COLUMNS];
    element_gather(on, x, &e);
    const int columns = expand_flow(&e, in_monomials);
    const double J = net_flow(&e);
    for (int first = 0; first < points; first += BASIS_POINTS) {
        const int count = MIN(BASIS_POINTS, points - first);
        memset(table, 0, (size_t)(count * columns) * sizeof(double));
        basis_sum(&e.space->basis, point + first, count, shift, in_monomials, columns, table);
        for (int q = 0; q < count; q++) {
            if (e.modes.d == 2)
                read_columns(2, table + q * columns, &values[first + q]);
            else
                read_columns(3, table + q * columns, &values[first + q]);
            values[first + q].J = J;
        }
    }
}

/* These need only the cell's own unknowns, so the element is not gathered. */
void high_order_sample(const Discretisation *on, const CellUnknowns *x, const RulePoint *point,
                       int points, const Vector shift, FlowValues *values) {
    enum { P = 3, COLUMNS };
    const Space *space = on->prepared;
    const Basis *basis = &space->cell[x->cell].basis;
    const int d = space->modes.d, n = space->modes.cell;
    double in_modes[MOST_MODES][COLUMNS], in_monomials[MOST_MODES * COLUMNS];
    double table[BASIS_POINTS][COLUMNS];
    for (int j = 0; j < n; j++) {
        for (int a = 0; a < 3; a++)
            in_modes[j][a] = a < d ? x->condensed[a * n + j] : 0;
        in_modes[j][P] = j < space->modes.pressure ? pressure_mode(&space->modes, x, j) : 0;
    }
    memset(in_monomials, 0, (size_t)(n * COLUMNS) * sizeof(double));
    product_add(n, COLUMNS, n, 1, as_stored(basis->coefficient, padded(n)), (double *)in_modes,
                COLUMNS, in_monomials, COLUMNS);
    for (int first = 0; first < points; first += BASIS_POINTS) {
        const int count = MIN(BASIS_POINTS, points - first);
        memset(table, 0, (size_t)count * sizeof *table);
        basis_sum(basis, point + first, count, shift, in_monomials, COLUMNS, (double *)table);
        for (int q = 0; q < count; q++)
            values[first + q] =
                (FlowValues){{table[q][0], table[q][1], table[q][2]}, .p = table[q][P]};
    }
}

/* The value at one of a side's points of the polynomial with these coefficients. */
static void face_polynomial(const Element *e, const Side *side, int q, const Padded *coefficient,
                            Vector value) {
    set_scaled(value, 0, coefficient[side->first]);
    for (int i = 0; i < e->modes.face; i++)
        add_scaled(value, side->space->basis[q * padded(e->modes.face) + i],
                   coefficient[side->first + i]);
}

/* Adds `weight` times the tangential part of (H + H^T) n at a point, and returns n.H n there. */
static double add_strain(const Element *e, const double *phi, const RulePoint *point, double weight,
                         Vector sum) {
    const int m = e->modes.pressure;
    Vector strain = {0};
    for (int b = 0; b < MIN(e->modes.d, 3); b++) {
        Vector column = {0};
        for (int l = 0; l < m; l++)
            add_scaled(column, phi[l], e->H[b * m + l]);
        strain[b] += dot(column, point->n);
        add_scaled(strain, point->n[b], column);
    }
    const double normal = dot(strain, point->n);
    add_scaled(sum, weight, strain);
    add_scaled(sum, -weight * normal, point->n);
    return normal / 2;
}

/* The mean of u_r / r of a given velocity, by which the face is stretched about the axis. */
static double hoop_stretch(const Element *e, const Side *side) {
    const Mesh *mesh = e->on->mesh;
    const FaceSpace *face = side->space;
    double sum = 0;
    for (int q = 0; mesh->revolved && q < face->points; q++)
        for (int i = 0; i < e->modes.face; i++)
            sum += face->point[q].weight * face->basis[q * padded(e->modes.face) + i] *
                   datum_mode(e->on->data, side->face, i)[mesh->radial] /
                   (mesh->face_centre[side->face][mesh->radial] + face->point[q].x[mesh->radial]);
    return sum / face->area;
}

/* The mean of n.G n over a side. */
static double plain_stretch(const Element *e, const Side *side) {
    const double *n = e->on->mesh->face_normal[side->face];
    const int m = e->modes.pressure;
    double sum = 0;
    for (int b = 0; b < e->modes.axes; b++)
        for (int l = 0; l < m; l++)
            sum += gradient_along(e, b)[l * gradient_stride(e) + side->first] *
                   (n[0] * e->G[l][b] + n[1] * e->G[m + l][b] +
                    (e->modes.axes == 3 ? n[2] * e->G[2 * m + l][b] : 0));
    return sum * e->space->volume / norm(side->space->flux[0]);
}

/* The viscous part of the normal stress, where the mean of n.H n is `stretch`. It follows
 * from a given velocity; and where a pressure is given, the face reports that pressure. */
static double normal_strain(const Element *e, const Side *side, double stretch) {
    const Discretisation *on = e->on;
    if (side->kind == FACE_VELOCITY)
        return 2 * e->nu * on->scales.length / on->scales.velocity *
               (dot(face_datum(on->data, side->face)->transposed,
                    on->mesh->face_normal[side->face]) -
                hoop_stretch(e, side));
    const bool pseudo = side->kind == FACE_PSEUDO_TRACTION || side->kind == FACE_OUTLET;
    if (!pseudo || norm(face_datum(on->data, side->face)->value) > 0)
        return 2 * stretch;
    const ViscosityLaw *law = on->data->materials.law;
    return law ? on->model.nu * law->thinnest * plain_stretch(e, side) : stretch;
}

/* The fluid between a point of a face and the true wall passes on its weight, less its inertia
 * if it slips. Of that, grad p comes as pressure and the rest as viscous stress. */
static void add_gap(const Element *e, const Side *side, int q, const double *phi, FaceLoad *load) {
    const Discretisation *on = e->on;
    const RulePoint *point = &side->space->point[q], *wall = &side->space->wall[q];
    const double gap = (dot(wall->x, point->n) - dot(point->x, point->n)) / on->scales.length;
    const double volume = gap * point->weight / side->space->area;
    const int m = e->modes.pressure, stride = padded(e->modes.cell);
    const FlowValues flow = flow_at(e, phi, e->modes.cell);
    const double inertia = side->kind == FACE_SYMMETRY ? on->model.inertia : 0;
    Vector force, slope = {0}, middle, moment;
    set_scaled(force, on->scales.length / on->scales.pressure, cell_force(on->data, e->cell));
    for (int a = 0; a < MIN(e->modes.d, 3); a++) {
        force[a] -= inertia * dot(flow.G[a], flow.u);
        for (int l = 0; l < count_modes(e->modes.axes, on->degree - 1); l++)
            for (int j = 1; j < m; j++)
                slope[a] += phi[l] * e->space->derivative[(a * m + l) * stride + j] * e->p[j];
    }
    if (side->space->followed <= on->degree) /* too flat to know the slope across it */
        add_scaled(slope, dot(force, point->n) - dot(slope, point->n), point->n);
    add_scaled(load->gap_force, volume, force);
    add_scaled(load->gap_pressure, volume, slope);
    set_scaled(middle, 1 / on->scales.length, point->x);
    add_scaled(middle, gap / 2, point->n);
    cross(middle, force, moment);
    add_scaled(load->moment, volume, moment);
}

/* The force is minus the face's equation, which converges twice as fast as the stress does. */
void high_order_load(const Discretisation *on, const CellUnknowns *x, int index, FaceLoad *load) {
    Element e;
    element_gather(on, x, &e);
    if (e.side[index].kind == FACE_AXIS) {
        load->pressure = side_pressure(&e, &e.side[index]);
        return;
    }
    find_viscosity(&e, NULL);
    add_stokes(&e);
    add_porous(&e);
    if (face_twin(on->data, e.side[index].face) >= 0) /* so that its load is the stress alone */
        e.side[index].kind = FACE_TRACTION;
    add_convection(&e, false);
    add_buoyancy(&e, x);
    const Side *side = &e.side[index];
    const FaceSpace *face = side->space;
    const double area = norm(face->flux[0]), *n = on->mesh->face_normal[side->face];
    for (int i = 0; i < e.modes.face; i++)
        add_scaled(e.momentum[side->first + i], -e.p[0], face->flux[i]);
    double stretch = 0, spare[BASIS_POINTS * MOST_MODES], on_wall[BASIS_POINTS * MOST_MODES];
    const double *on_face = NULL;
    for (int q = 0; q < face->points; q++) {
        const int row = q % BASIS_POINTS * padded(e.modes.cell);
        const int batch = MIN(BASIS_POINTS, face->points - q);
        if (row == 0)
            on_face = side_table(&e, side, q, batch, spare);
        if (row == 0 && face->wall)
            evaluate_on_side(&e, side, face->wall + q, batch, on_wall);
        const double share = face->point[q].weight / face->area;
        Vector stress, moment, strain = {0};
        face_polynomial(&e, side, q, (const Padded *)e.momentum, stress);
        cross(face->point[q].x, stress, moment);
        add_scaled(load->moment, -share / (area * on->scales.length), moment);
        stretch += share * add_strain(&e, on_face + row, &face->point[q], share, strain);
        if (face->wall) {
            add_strain(&e, on_wall + row, &face->wall[q], -share, strain);
            add_scaled(load->wall_shear, 1, strain);
            add_gap(&e, side, q, on_face + row, load);
        }
    }
    set_scaled(load->momentum, -1 / area, e.momentum[side->first]);
    load->pressure = dot(load->momentum, n) + normal_strain(&e, side, stretch);
    set_scaled(load->viscous, 1, load->momentum);
    add_scaled(load->viscous, -load->pressure, n);
    add_drag_in_gap(&e, side, load);
    if (side->kind != FACE_VELOCITY)
        load->warp_flow = side_flow(&e, side, face->passing) / area - dot(e.u[side->first], n);
    else
        load->warp_flow = face_datum(on->data, side->face)->margin /
                          on->mesh->face_area[side->face] * dot(e.u[side->first], n);
}

/* tau |pi u - u_f|^2 + |m| |u - u_f|^2 / 2, over a side. */
static double side_power(const Element *e, const Side *side) {
    const FaceSpace *face = side->space;
    Padded jump[MOST_FACE_MODES];
    double power = 0, spare[BASIS_POINTS * MOST_MODES];
    const double *phi = NULL;
    find_jump(e, side, jump);
    for (int i = 0; i < e->modes.face; i++)
        power += e->nu * side->seen->tau * face->area * dot(jump[i], jump[i]);
    for (int q = 0; q < face->points && e->on->model.inertia > 0; q++) {
        const int row = q % BASIS_POINTS;
        if (row == 0)
            phi = side_table(e, side, q, MIN(BASIS_POINTS, face->points - q), spare);
        Vector gap;
        face_polynomial(e, side, q, e->u, gap);
        const double m = dot(gap, face->point[q].n);
        for (int j = 0; j < e->modes.cell; j++)
            add_scaled(gap, -phi[row * padded(e->modes.cell) + j], e->u[e->own + j]);
        power += e->on->model.inertia * face->point[q].weight * fabs(m) * dot(gap, gap) / 2;
    }
    return power;
}

void high_order_power(const Discretisation *on, const CellUnknowns *x, CellPower *power) {
    Element e;
    element_gather(on, x, &e);
    find_viscosity(&e, NULL);
    const int d = e.modes.d, m = e.modes.pressure;
    power->mean = flow_at(&e, (double[]){1}, 1);
    power->viscous = power->numerical = 0;
    double unit_power = 0;
    for (int l = 0; l < m; l++) {
        for (int k = 0; k < d * d; k++) {
            const double strain = e.G[k / d * m + l][k % d] + e.G[k % d * m + l][k / d];
            const double stress = e.H[k / d * m + l][k % d] + e.H[k % d * m + l][k / d];
            power->viscous += e.space->volume * stress * strain / 2;
            unit_power += e.space->volume * strain * strain / 2;
        }
    }
    /* The viscosity where the cell is sheared, which its mean may far exceed. */
    const double nu =
        on->data->materials.law && unit_power > 0 ? power->viscous / unit_power : e.nu;
    for (int i = 0; i < e.sides; i++) {
        power->numerical += side_power(&e, &e.side[i]);
        power->tau[i] = nu * e.side[i].seen->tau;
    }
    add_porous_power(&e, power);
}
