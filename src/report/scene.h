/* What the pictures are made from, and where they look. */
#ifndef REPORT_SCENE_H
#define REPORT_SCENE_H

#include "base/box.h"
#include "report/colours.h"
#include "report/page.h"

typedef enum { ROLE_OPEN, ROLE_WALL /* at rest or sliding */, ROLE_SYMMETRY } Role;

typedef struct {
    fcfv_face face;
    Role role;
} BoundaryFace;

/* Sums over the wall faces at a point, each weighted by its area. */
typedef struct {
    double area, shear;
    Vector drift; /* the velocity that the shear gives one cell away from the wall */
} WallPoint;

typedef struct {
    const Page *page;
    const fcfv_mesh *mesh;
    Vector *point;
    fcfv_sample *value;  /* at each point */
    WallPoint *wall;     /* likewise */
    BoundaryFace *faces; /* those of interior groups are left out */
    int face_count;
    double fineness; /* of the rasters */

    /* Walls that stand apart from the rest and are small beside the domain; else the domain. */
    Box focus;
    bool has_body;
} Scene;

/* Sets `focus` and `has_body`. */
fcfv_status scene_find_body(Scene *scene, Pool *pool, fcfv_error *error);

/* Pixels hold the pressure as its difference from that at one point, since floats would lose its
 * changes beside a large level. */
Colouring scene_pressure_colouring(const Scene *scene);
float scene_pressure(const Scene *scene, int point);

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

/* Each writes a figure of two drawings, with memory from the pool. */
fcfv_status draw_view(const Scene *scene, const View *view, Pool *pool, fcfv_error *error);
/* Nothing, if there are no walls. */
fcfv_status draw_walls(const Scene *scene, const View *view, Pool *pool, fcfv_error *error);

#endif
