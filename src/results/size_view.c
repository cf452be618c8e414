/* A size field as a Gmsh view. Its elements are not the mesh's cells but boxes, halved until they
 * follow the field. So the file is small, suits any cell type, and covers the true curved walls. */
#include "base/output.h"
#include "results/sizes.h"

enum { MOST_BLOCKS = 8192, CORNERS = 8 };

/* The logarithm of the factor by which a block's sizes may be off. */
static const double TOLERANCE = 0.1;
/* Around the mesh, as a share of its extent. A circle lies this far outside a hexagon. */
static const double MARGIN = 0.08;

/* Gmsh takes the least of all the sizes that it is given, so the others are switched off. */
static const char SCRIPT[] =
    "// From here on, the view alone sets the sizes.\n"
    "Delete Meshes;\n"
    "fcfv_view = newf;\n"
    "Field[fcfv_view] = PostView;\n"
    "Field[fcfv_view].ViewIndex = PostProcessing.NbViews - 1;\n"
    "// The view is in the units of the saved mesh, which may not be those of the geometry.\n"
    "fcfv_sizes = newf;\n"
    "Field[fcfv_sizes] = Param;\n"
    "Field[fcfv_sizes].InField = fcfv_view;\n"
    "Field[fcfv_sizes].FX = Sprintf(\"x * %.16g\", Mesh.ScalingFactor);\n"
    "Field[fcfv_sizes].FY = Sprintf(\"y * %.16g\", Mesh.ScalingFactor);\n"
    "Field[fcfv_sizes].FZ = Sprintf(\"z * %.16g\", Mesh.ScalingFactor);\n"
    "Background Field = Mesh.ScalingFactor == 1 ? fcfv_view : fcfv_sizes;\n"
    "Mesh.MeshSizeFactor = 1 / Mesh.ScalingFactor;\n"
    "Mesh.MeshSizeMin = 0;\n"
    "Mesh.MeshSizeMax = 1e22;\n"
    "Mesh.MeshSizeFromPoints = 0;\n"
    "Mesh.MeshSizeFromCurvature = 0;\n"
    "Mesh.MeshSizeExtendFromBoundary = 0;\n";

typedef struct {
    Box box;
    double size[CORNERS];
    double misfit;
} Block;

typedef struct {
    const SizeField *field;
    int dimension, count;
    Block *block;
} Blocks;

/* Corners are in Gmsh's order for a quadrangle or a hexahedron. */
static bool is_upper(int corner, int axis) {
    return (axis == 0 ? corner ^ corner >> 1 : corner >> axis) & 1;
}

static void corner_of(const Box *box, int corner, Vector x) {
    for (int i = 0; i < 3; i++)
        x[i] = is_upper(corner, i) ? box->upper[i] : box->lower[i];
}

static int longest_axis(const Box *box) {
    const int axis = box_extent(box, 1) > box_extent(box, 0);
    return box_extent(box, 2) > box_extent(box, axis) ? 2 : axis;
}

static double interpolate(const Block *block, int dimension, const Vector x) {
    double sum = 0;
    for (int k = 0; k < 1 << dimension; k++) {
        double term = block->size[k];
        for (int i = 0; i < dimension; i++) {
            const double share = (x[i] - block->box.lower[i]) / box_extent(&block->box, i);
            term *= is_upper(k, i) ? share : 1 - share;
        }
        sum += term;
    }
    return sum;
}

/* The margin has the sizes of the mesh's edge, so that it needs no blocks of its own. */
static double least_size(const SizeField *field, const Box *box, Vector x) {
    Box all = box_around(field->mesh->lower, 0), inside;
    box_enclose(&all, field->mesh->upper);
    nearest_in_box(&all, box->lower, inside.lower);
    nearest_in_box(&all, box->upper, inside.upper);
    const double size = find_finest(field, &inside, x);
    nearest_in_box(box, x, x);
    return size;
}

static void probe(const Blocks *blocks, const Box *part, Block *block) {
    Vector x;
    const double size = least_size(blocks->field, part, x);
    const double off = fabs(log(interpolate(block, blocks->dimension, x) / size));
    block->misfit = fmax(block->misfit, off);
}

/* It is probed at its centre, and where each of its quarters or eighths has its smallest cells. */
static Block make_block(const Blocks *blocks, Box box) {
    Block block = {.box = box};
    Box part[CORNERS];
    Vector centre, x;
    for (int i = 0; i < 3; i++)
        centre[i] = (box.lower[i] + box.upper[i]) / 2;
    for (int k = 0; k < 1 << blocks->dimension; k++) {
        corner_of(&box, k, x);
        part[k] = box_around(x, 0);
        block.size[k] = least_size(blocks->field, &part[k], x);
        box_enclose(&part[k], centre);
    }
    for (int k = 0; k < 1 << blocks->dimension; k++)
        probe(blocks, &part[k], &block);
    part[0] = box_around(centre, 0);
    probe(blocks, &part[0], &block);
    return block;
}

static void halve(Blocks *blocks, Block *block) {
    Box first = block->box, second = block->box;
    const int axis = longest_axis(&first);
    first.upper[axis] = second.lower[axis] = (first.lower[axis] + first.upper[axis]) / 2;
    *block = make_block(blocks, first);
    blocks->block[blocks->count++] = make_block(blocks, second);
}

/* The worst fits come first, in case the blocks run out. */
static void divide(Blocks *blocks) {
    const Mesh *mesh = blocks->field->mesh;
    Box all = box_around(mesh->point[0], 0);
    for (int i = 0; i < mesh->dimension; i++) {
        const double margin = MARGIN * (mesh->upper[i] - mesh->lower[i]);
        all.lower[i] = mesh->lower[i] - margin;
        all.upper[i] = mesh->upper[i] + margin;
    }
    blocks->block[blocks->count++] = make_block(blocks, all);
    for (int level = 8; level >= 0; level--)
        for (int b = 0; b < blocks->count; b++)
            while (blocks->count < MOST_BLOCKS &&
                   blocks->block[b].misfit >= TOLERANCE * exp2(level / 2.0))
                halve(blocks, &blocks->block[b]);
}

/* Enough to place every corner within a thousandth of its block, and a 2D mesh's plane too. All
 * blocks get the same, so that they leave no gaps. */
static int count_digits(const Blocks *blocks) {
    double most = 1;
    for (const Block *b = blocks->block; b < blocks->block + blocks->count; b++)
        for (int i = 0; i < blocks->dimension; i++)
            most = fmax(most, (norm(b->box.lower) + norm(b->box.upper)) / box_extent(&b->box, i));
    return (int)fmin(4 + ceil(log10(most)), 17);
}

static void print_view(FILE *file, const Blocks *blocks, double scale) {
    const int corners = 1 << blocks->dimension, digits = count_digits(blocks);
    fprintf(file,
            "// Cell sizes from fcfv. To mesh with them: gmsh -%d GEOMETRY.geo THIS_FILE\n"
            "View \"size\" {\n",
            blocks->dimension);
    for (const Block *block = blocks->block; block < blocks->block + blocks->count; block++) {
        fputs(blocks->dimension == 2 ? "SQ" : "SH", file);
        for (int k = 0; k < corners; k++) {
            Vector stored, x;
            corner_of(&block->box, k, stored);
            mesh_to_user(blocks->field->mesh, stored, x);
            for (int i = 0; i < 3; i++)
                fprintf(file, "%c%.*g", k + i ? ',' : '(', digits, x[i] / scale);
        }
        for (int k = 0; k < corners; k++)
            fprintf(file, "%s%.3g", k ? "," : "){", block->size[k] / scale);
        fputs("};\n", file);
    }
    fputs("};\n", file);
}

/* Gmsh shakes its points by a share of the model's size. Where that is more than the square of the
 * cells' share, it may make flat triangles along a straight wall. */
static void print_script(FILE *file, const SizeField *field) {
    const double smallest = field->least[1] / distance(field->mesh->lower, field->mesh->upper);
    fputs(SCRIPT, file);
    fprintf(file, "Mesh.RandomFactor = Min(Mesh.RandomFactor, %.1g);\n", smallest * smallest);
    if (field->mesh->middles > 0)
        fputs("Mesh.ElementOrder = 2;\n", file);
}

static fcfv_status write_blocks(Blocks *blocks, double scale, const char *path, fcfv_error *error) {
    Output output;
    TRY(output_open(&output, path, error));
    divide(blocks);
    print_view(output.file, blocks, scale);
    print_script(output.file, blocks->field);
    return output_close(&output, FCFV_OK, error);
}

fcfv_status write_size_view(const SizeField *field, double scale, const char *path,
                            fcfv_error *error) {
    Pool pool = {0};
    Blocks blocks = {field, field->mesh->dimension, 0, NEW(&pool, Block, MOST_BLOCKS)};
    fcfv_status status = pool_check(&pool, error);
    if (status == FCFV_OK)
        status = write_blocks(&blocks, scale, path, error);
    pool_free(&pool);
    return status;
}
