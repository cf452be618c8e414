/* Recognises a mesh file by its content, and hands it to its reader. */
#include <fcntl.h>
#include <string.h>
#include <sys/stat.h>
#include <unistd.h>

#include "formats/readers.h"

/* How far into a file we look for the marks of its format. */
enum { HEAD_BYTES = 1 << 16, CONTAINER_HEAD_BYTES = 1 << 13 };

static bool starts_with(const char *at, const char *end, const char *word) {
    const size_t length = strlen(word);
    return (size_t)(end - at) >= length && span_is((Span){at, length}, word);
}

/* Whether an early line starts with the word, after any spaces and in any letter case. */
static bool has_line(const Text *text, const char *word) {
    const char *end = text->data + MIN(text->size, (size_t)HEAD_BYTES);
    bool line_start = true;
    for (const char *c = text->data; c < end; c++) {
        if (line_start && starts_with(c, end, word))
            return true;
        line_start = *c == '\n' || *c == '\r' || (line_start && is_space(*c));
    }
    return false;
}

static bool has_suffix(const char *path, const char *suffix) {
    const char *dot = strrchr(path, '.');
    return dot && span_is((Span){dot, strlen(dot)}, suffix);
}

/* A binary STL file has a header of 80 bytes, a count, and 50 bytes for each triangle. */
static bool is_binary_stl(const Text *text) {
    size_t triangles = 0;
    for (size_t i = 83; i >= 80 && i < text->size; i--)
        triangles = triangles << 8 | (uint8_t)text->data[i];
    return text->size == 84 + 50 * triangles;
}

#define MESH_IT "; mesh the fluid's volume with Gmsh, and give the .msh file"
/* Converters lose the names of boundaries, so none is suggested. */
#define EXPORT_IT "; " FORMATS_READ ", so export one of those from the mesher"
#define UNPACK_IT "; unpack it first: only gzip is read directly"

/* Files that users mistake for a mesh that we read: by their first bytes, an early line, or, for
 * those with no mark, their suffix. */
static const struct {
    const char *start, *line, *suffix, *what;
} other_formats[] = {
    {"ISO-10303", .what = "a STEP geometry, not a mesh" MESH_IT},
    {.line = "facet normal", .suffix = ".stl", .what = "an STL surface, not a volume mesh" MESH_IT},
    {"DBRep_Draw", "CASCADE Topology", .what = "a BREP geometry, not a mesh" MESH_IT},
    {.suffix = ".igs", .what = "an IGES geometry, not a mesh" MESH_IT},
    {.suffix = ".iges", .what = "an IGES geometry, not a mesh" MESH_IT},
    {"ply", .suffix = ".ply", .what = "a PLY surface, not a volume mesh" MESH_IT},
    {.suffix = ".obj", .what = "a Wavefront OBJ surface, not a volume mesh" MESH_IT},
    {"SetFactory", "Point(", ".geo",
     "a Gmsh script, not a mesh; run gmsh -2 or gmsh -3 on it, and give the .msh file"},
    {"# vtk", "<VTKFile", .what = "a VTK file, which has no named boundaries" EXPORT_IT},
    {.line = "MeshVersionFormatted", .what = "a Medit mesh" EXPORT_IT},
    {"*Heading", "*Node", .what = "an Abaqus input file" EXPORT_IT},
    {.line = "BEGIN BULK", .suffix = ".bdf", .what = "a Nastran file" EXPORT_IT},
    {.line = "** GAMBIT", .what = "a Gambit neutral file" EXPORT_IT},
    {"CDF", .what = "a NetCDF file, such as Exodus" EXPORT_IT},
    {"PK\3\4", .what = "a ZIP archive" UNPACK_IT},
    {"BZh", .what = "a bzip2 file" UNPACK_IT},
    {"\xFD"
     "7zXZ",
     .what = "an xz file" UNPACK_IT},
    {"\x28\xB5\x2F\xFD", .what = "a Zstandard file" UNPACK_IT},
    {"version https://git-lfs", .what = "a Git LFS pointer; fetch the mesh with git lfs pull"},
    {"<!DOCTYPE html", "<html", .what = "a web page; download the raw file instead"},
    {"%%MatrixMarket", .what = "a Matrix Market matrix, not a mesh"},
    {.line = "[mesh]", .what = "a case file, not a mesh"}};

static const char *other_format(const Text *text) {
    const char *end = text->data + text->size;
    for (int i = 0; i < COUNT(other_formats); i++)
        if ((other_formats[i].start && starts_with(text->data, end, other_formats[i].start)) ||
            (other_formats[i].line && has_line(text, other_formats[i].line)))
            return other_formats[i].what;
    for (int i = 0; i < COUNT(other_formats); i++)
        if (other_formats[i].suffix && has_suffix(text->path, other_formats[i].suffix))
            return other_formats[i].what;
    return is_binary_stl(text) ? "an STL surface, not a volume mesh" MESH_IT : NULL;
}

static fcfv_status refuse_format(const Text *text, fcfv_error *error) {
    const char *format = other_format(text);
    if (format)
        return FAIL(error, FCFV_BAD_INPUT, "%s: is %s", text->path, format);
    Scanner scanner = scan_start(text);
    if (!scan_more(&scanner))
        return FAIL(error, FCFV_BAD_INPUT, "%s: the file is empty", text->path);
    return FAIL(error, FCFV_BAD_INPUT,
                "%s: is not a mesh that can be read: it starts with %s; " FORMATS_READ, text->path,
                span_excerpt(scan_line(&scanner)).text);
}

/* A Fluent file starts with a section, "(0"; a universal file with a line that holds -1. */
static bool is_fluent(const Text *text) {
    Scanner scanner = scan_start(text);
    if (!scan_more(&scanner) || *scanner.at++ != '(')
        return false;
    return scan_more(&scanner) && is_digit(*scanner.at);
}

static bool is_unv(const Text *text) {
    Scanner scanner = scan_start(text);
    return span_is(scan_word(&scanner), "-1") && scan_more(&scanner) && is_digit(*scanner.at);
}

/* The first bytes of a plain file. A CGNS file may be mostly solutions, so it is not loaded. */
static size_t read_head(const char *path, char *head, size_t room) {
    const int file = open(path, O_RDONLY | O_CLOEXEC);
    if (file < 0)
        return 0;
    const ssize_t size = read(file, head, room);
    close(file);
    return (size_t)MAX(size, 0);
}

/* Other formats use HDF5 too; the names of their top groups stand near the start. */
static fcfv_status read_container(Pool *pool, const Text *content, Span head, Draft *draft,
                                  fcfv_error *error) {
    const char *path = content->path;
    const bool cgns = memmem(head.text, head.length, "CGNS", strlen("CGNS"));
    if (!cgns && (has_suffix(path, ".med") || memmem(head.text, head.length, "ENS_MAA", 7)))
        return FAIL(error, FCFV_BAD_INPUT,
                    "%s: is a MED file, which is not read; export the mesh from Salome as UNV, "
                    "which keeps its groups",
                    path);
    if (!cgns && (strcasestr(path, ".cas.h5") || strcasestr(path, ".msh.h5")))
        return FAIL(error, FCFV_BAD_INPUT,
                    "%s: is in Fluent's HDF5 format, which is not read; its legacy .msh and .cas "
                    "files are, as text or binary",
                    path);
    return cgns_read(pool, content, draft, error);
}

static fcfv_status read_foam_beside(Pool *pool, const char *path, Draft *draft, fcfv_error *error) {
    const char *slash = strrchr(path, '/');
    const char *folder = slash ? pool_string(pool, path, (size_t)(slash - path) + 1) : ".";
    TRY(pool_check(pool, error));
    return foam_read(pool, folder, draft, error);
}

static fcfv_status read_draft(Pool *pool, const char *path, Draft *draft, fcfv_error *error) {
    struct stat about;
    const bool exists = stat(path, &about) == 0;
    if (exists && S_ISDIR(about.st_mode))
        return foam_read(pool, path, draft, error);
    /* The empty file by which ParaView opens a case. */
    if (exists && (has_suffix(path, ".foam") || has_suffix(path, ".OpenFOAM")))
        return read_foam_beside(pool, path, draft, error);
    char start[CONTAINER_HEAD_BYTES];
    Span head = {start,
                 exists && S_ISREG(about.st_mode) ? read_head(path, start, sizeof start) : 0};
    if (cgns_has_signature(head.text, head.length))
        return read_container(pool, &(Text){path, .size = (size_t)about.st_size}, head, draft,
                              error);
    Text text;
    TRY(text_load(pool, path, MAX_MESH_FILE_BYTES, &text, error));
    head = (Span){text.data, MIN(text.size, sizeof start)};
    if (cgns_has_signature(head.text, head.length))
        return read_container(pool, &text, head, draft, error);
    /* A binary STL file often starts as UTF-16 would. */
    if (text_decode(pool, &text, error) != FCFV_OK)
        return pool->refused         ? FCFV_NO_MEMORY
               : other_format(&text) ? refuse_format(&text, error)
                                     : FCFV_BAD_INPUT;
    if (is_fluent(&text))
        return fluent_read(pool, &text, draft, error);
    if (is_unv(&text))
        return unv_read(pool, &text, draft, error);
    if (has_line(&text, "$MeshFormat") || has_line(&text, "$NOD") || has_line(&text, "$Comments"))
        return gmsh_read(pool, &text, draft, error);
    if (has_line(&text, "NDIME") || has_line(&text, "NELEM") || has_line(&text, "NPOIN") ||
        has_line(&text, "NMARK"))
        return su2_read(&text, draft, error);
    if (!memmem(text.data, MIN(text.size, (size_t)HEAD_BYTES), "FoamFile", 8))
        return refuse_format(&text, error);
    pool_release(pool, text.data);
    return read_foam_beside(pool, path, draft, error);
}

fcfv_status fcfv_mesh_read(const char *path, double scale, fcfv_mesh **mesh, fcfv_error *error) {
    *mesh = NULL;
    Pool pool = {0};
    Draft draft = {0};
    fcfv_status status = read_draft(&pool, path, &draft, error);
    pool_free(&pool);
    if (status == FCFV_OK) {
        status = mesh_build(&draft, scale, mesh, error);
        if (status == FCFV_BAD_INPUT)
            error_prefix(error, "%s", path);
    }
    draft_free(&draft);
    return status;
}
