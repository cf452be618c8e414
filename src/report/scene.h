/* What the pictures are made from, and where they look. */
#ifndef REPORT_SCENE_H
#define REPORT_SCENE_H

#include "base/box.h"
#include "report/colours.h"
#include "report/page.h"
#include "report/shares.h"

typedef enum { ROLE_OPEN, ROLE_WALL /* at rest or sliding */, ROLE_SYMMETRY } Role;

typedef struct {
    fcfv_face face;
    Role role;
    int boundary, number; /* by which the library knows it */
} BoundaryFace;

/* Sums over the wall faces at a point, each weighted by its area. */
typedef struct {
    double area, shear;
    Vector drift; /* the velocity that the shear gives one cell away from the wall */
} WallPoint;

/* A scalar field, at each point of the mesh. */
typedef struct {
    const PointField *field;
    double *value;
    bool is_swirl; /* it is no field of the library's, but a component of the velocity */
    bool logarithmic;
} Layer;

typedef struct {
    const Page *page;
    const fcfv_mesh *mesh;
    Vector *point;
    Vector *velocity; /* at each point */
    WallPoint *wall;  /* likewise */
    Layer *layers;    /* each has a drawing in every figure; there is at least one */
    int layer_count;
    PointField swirl;
    Shares shares;
    BoundaryFace *faces; /* those of interior groups are left out */
    int face_count;
    double fineness; /* of the rasters */

    /* Walls that stand apart from the rest and are small beside the domain; else the domain. */
    Box focus;
    bool has_body;
} Scene;

fcfv_status scene_build(Scene *scene, const Page *page, Pool *pool, fcfv_error *error);
/* Sets `focus` and `has_body`. */
fcfv_status scene_find_body(Scene *scene, Pool *pool, fcfv_error *error);

/* Pixels hold a scalar as its difference from that at one point, since floats would lose its
 * changes beside a large level. */
static inline Colouring layer_colouring(const Layer *layer) {
    if (layer->logarithmic)
        return (Colouring){layer->field->title, SCALAR, .unit = 1, .logarithmic = true};
    return (Colouring){.name = layer->field->title,
                       .channel = SCALAR,
                       .base = layer->value[0],
                       .unit = layer->field->size};
}

static inline float layer_pixel(const Layer *layer, double value) {
    return (float)(layer->logarithmic ? log10(value)
                                      : (value - layer->value[0]) / layer->field->size);
}

static inline bool has_polynomials(const Scene *scene) {
    return scene->page->results->degree > 0;
}

/* A field that every scheme has, or a layer's, from the polynomials of a cell. */
void scene_evaluate(const Scene *scene, const char *field, int cell, int count, Vector *x,
                    double *values);

/* A rectangle in the plane of a 2D mesh, or in a plane that cuts a 3D one. */
typedef struct {
    const char *title;
    int axis[3];       /* rightward, upward, and normal to the picture */
    double level, cut; /* along the normal: as it is named, and a hair inside the fluid */
    Frame frame;
    double stretch; /* of the upward axis; 1 is the true shape */
    bool streamlines;
} View;

enum { MOST_VIEWS = 3 };

/* Returns how many there are. */
int choose_views(const Scene *scene, View views[MOST_VIEWS]);

/* Each writes a figure of several drawings, with memory from the pool. */
fcfv_status draw_view(const Scene *scene, const View *view, Pool *pool, fcfv_error *error);
/* Nothing, if there are no walls. */
fcfv_status draw_walls(const Scene *scene, const View *view, Pool *pool, fcfv_error *error);

#endif
