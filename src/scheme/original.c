/* The FCFV scheme of Sevilla, Giacomini and Huerta: velocity on faces, pressure in cells.
 *
 * It is the momentum balance of first_order.h with E = G and the cell's pressure on every face.
 * Its mass equation, J = 0, is in scheme.c. */
#include "scheme/first_order.h"

void original_equations(const Model *model, const Cell *cell, CellSystem *system) {
    FirstOrder local;
    first_order_condense(model, cell, false, &local);
    first_order_momentum(model, cell, &local, system);
}

void original_values(const Model *model, const Cell *cell, CellValues *values) {
    first_order_values(model, cell, false, values);
    values->p = cell->face[0].p;
}
