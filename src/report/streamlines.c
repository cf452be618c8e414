/* Each line starts where there is room, and ends where it nears another. Lines follow the direction
 * of the flow alone, so a weak eddy shows as well as a strong one. Lengths are in the page's
 * pixels. */
#include "base/numeric.h"
#include "report/curves.h"
#include "report/page.h"

enum {
    PATCH = 2,     /* the side of the squares in which room is recorded */
    START_GAP = 7, /* in patches, from other lines */
    END_GAP = 3,
    MOST_STEPS = 1000, /* each way */
    LEAST_STEPS = 18,  /* of a line that is not closed */
    ARROW_STEPS = 90,  /* between arrows */
    MOST_ARROWS = 600,
    MOST_STROKES = 20000
};
enum { FREE, NO_START, NO_ENTRY };

static const double STEP = 3, EDDY_RADIUS = 6;

typedef struct {
    double x, y;
} Point;

typedef struct {
    const Raster *raster;
    int columns, rows;
    uint8_t *room; /* for each patch */
    Pen pen;
    Point line[2 * MOST_STEPS + 1]; /* its seed is in the middle */
    Point arrow[MOST_ARROWS];
    int arrows;
} Tracer;

/* A unit vector. False outside the fluid, and where it is at rest. */
static bool direction_at(const Raster *raster, Point at, Point *direction) {
    const double x = raster->across * at.x - 0.5, y = raster->down * at.y - 0.5;
    if (!(x >= 0 && y >= 0 && x < raster->width - 1 && y < raster->height - 1))
        return false;
    const int i = (int)x, j = (int)y, above = j * raster->width + i, below = above + raster->width;
    const uint8_t *covered = raster->covered;
    if (!(covered[above] && covered[above + 1] && covered[below] && covered[below + 1]))
        return false;
    const Pixel *pixels = raster->pixels;
    const Pixel top = pixel_between(&pixels[above], &pixels[above + 1], (float)(x - i));
    const Pixel bottom = pixel_between(&pixels[below], &pixels[below + 1], (float)(x - i));
    const Pixel pixel = pixel_between(&top, &bottom, (float)(y - j));
    const double u = pixel.value[RIGHTWARD], v = pixel.value[DOWNWARD], speed = sqrt(u * u + v * v);
    if (!(speed > NOISE))
        return false;
    const double inverse = 1 / speed;
    *direction = (Point){u * inverse, v * inverse};
    return true;
}

static Point advance(Point at, double length, Point direction) {
    return (Point){at.x + length * direction.x, at.y + length * direction.y};
}

static int room_at(const Tracer *tracer, Point at) {
    return tracer->room[(int)at.y / PATCH * tracer->columns + (int)at.x / PATCH];
}

/* Follows the flow from the seed by the midpoint rule, forward (1) or back (-1), and returns the
 * number of steps. It gives up after a turn and a bit, which is a spiral. */
static int follow(Tracer *tracer, int sense, bool *closed) {
    Point *line = &tracer->line[MOST_STEPS], at = line[0], heading = {0}, middle, next;
    double turned = 0;
    int steps = 0;
    direction_at(tracer->raster, at, &heading);
    while (steps < MOST_STEPS && fabs(turned) < 2.3 * M_PI && !*closed) {
        if (!direction_at(tracer->raster, advance(at, sense * STEP / 2, heading), &middle))
            break;
        at = advance(at, sense * STEP, middle);
        if (!direction_at(tracer->raster, at, &next) || room_at(tracer, at) == NO_ENTRY ||
            next.x * heading.x + next.y * heading.y < 0)
            break;
        turned += heading.x * next.y - heading.y * next.x;
        heading = next;
        *closed = fabs(turned) > M_PI && hypot(at.x - line[0].x, at.y - line[0].y) < 1.3 * STEP;
        line[sense * ++steps] = at;
    }
    return steps;
}

static void claim_room(Tracer *tracer, Point at, int gap, uint8_t claim) {
    const int column = (int)at.x / PATCH, row = (int)at.y / PATCH;
    for (int j = MAX(row - gap, 0); j <= MIN(row + gap, tracer->rows - 1); j++) {
        const int reach = (int)sqrt(gap * gap + gap - (j - row) * (j - row));
        const int last = MIN(column + reach, tracer->columns - 1);
        uint8_t *room = tracer->room + j * tracer->columns;
        for (int i = MAX(column - reach, 0); i <= last; i++)
            room[i] = MAX(room[i], claim);
    }
}

static void keep_line(Tracer *tracer, const Point *line, int steps, bool closed) {
    const int arrows = steps < LEAST_STEPS ? 0 : 1 + steps / (2 * ARROW_STEPS);
    for (int a = 0; a < arrows && tracer->arrows < MOST_ARROWS; a++)
        tracer->arrow[tracer->arrows++] = line[(2 * a + 1) * steps / (2 * arrows)];
    pen_move(&tracer->pen, line[0].x, line[0].y);
    for (int s = 0; s <= steps; s++) {
        pen_draw(&tracer->pen, line[s].x, line[s].y);
        claim_room(tracer, line[s], END_GAP, NO_ENTRY);
        if (s % 3 == 0)
            claim_room(tracer, line[s], START_GAP, NO_START);
    }
    if (closed)
        pen_draw(&tracer->pen, line[0].x, line[0].y);
}

static void try_seed(Tracer *tracer, Point seed) {
    Point direction;
    if (!direction_at(tracer->raster, seed, &direction) || room_at(tracer, seed) != FREE ||
        tracer->pen.strokes > MOST_STROKES)
        return;
    tracer->line[MOST_STEPS] = seed;
    bool closed = false;
    const int ahead = follow(tracer, 1, &closed), behind = closed ? 0 : follow(tracer, -1, &closed);
    if (closed || ahead + behind >= LEAST_STEPS)
        keep_line(tracer, &tracer->line[MOST_STEPS - behind], behind + ahead, closed);
    else
        claim_room(tracer, seed, 1, NO_START);
}

/* Whether the flow runs around a pixel, one way or the other. */
static bool circles(const Pixel *pixel, int width) {
    const float above = pixel[-width].value[RIGHTWARD], below = pixel[width].value[RIGHTWARD];
    const float left = pixel[-1].value[DOWNWARD], right = pixel[1].value[DOWNWARD];
    return above * below < 0 && left * right < 0 && above * right > 0;
}

static void seed_eddies(Tracer *tracer) {
    const Raster *raster = tracer->raster;
    for (int j = 1; j + 1 < raster->height; j++)
        for (int i = 1; i + 1 < raster->width; i++)
            if (circles(&raster->pixels[j * raster->width + i], raster->width))
                try_seed(tracer, (Point){(i + 0.5) / raster->across,
                                         (j + 0.5) / raster->down + EDDY_RADIUS});
}

/* A line that started at the very edge would hide under the outline. */
static bool is_clear_of_edge(const Raster *raster, Point at) {
    Point unused;
    for (int k = 0; k < 4; k++)
        if (!direction_at(raster,
                          (Point){at.x + (k & 1 ? STEP : -STEP), at.y + (k & 2 ? STEP : -STEP)},
                          &unused))
            return false;
    return true;
}

/* Column by column from the middle outward, so that the lines through the middle are whole. */
static void seed_everywhere(Tracer *tracer) {
    for (int k = 0; k < tracer->columns; k += 3)
        for (int j = 0; j < tracer->rows; j++) {
            const int i = tracer->columns / 2 + (k % 2 ? -(k + 1) / 2 : k / 2);
            const Point seed = {(i + 0.5) * PATCH, (j + 0.5) * PATCH};
            if (tracer->room[j * tracer->columns + i] == FREE &&
                is_clear_of_edge(tracer->raster, seed))
                try_seed(tracer, seed);
        }
}

static void draw_arrows(FILE *file, const Tracer *tracer) {
    Pen pen = pen_start(file, "class=\"arrows\"");
    for (int a = 0; a < tracer->arrows; a++) {
        Point along = {0};
        direction_at(tracer->raster, tracer->arrow[a], &along);
        const Point across = {-along.y, along.x}, tail = advance(tracer->arrow[a], -3, along);
        const Point corner[] = {advance(tail, 7, along), advance(tail, 2.4, across),
                                advance(tail, -2.4, across)};
        for (int k = 0; k < COUNT(corner); k++)
            (k ? pen_draw : pen_move)(&pen, corner[k].x, corner[k].y);
    }
    pen_finish(&pen);
}

fcfv_status draw_streamlines(FILE *file, const Raster *raster, Pool *pool, fcfv_error *error) {
    const int columns = (int)(raster->width / raster->across) / PATCH + 1,
              rows = (int)(raster->height / raster->down) / PATCH + 1;
    Tracer *tracer = NEW(pool, Tracer, 1);
    uint8_t *room = NEW(pool, uint8_t, columns * rows);
    TRY(pool_check(pool, error));
    *tracer = (Tracer){.raster = raster,
                       .columns = columns,
                       .rows = rows,
                       .room = room,
                       .pen = pen_start(file, "class=\"stream\"")};
    seed_eddies(tracer);
    seed_everywhere(tracer);
    pen_finish(&tracer->pen);
    draw_arrows(file, tracer);
    return FCFV_OK;
}
