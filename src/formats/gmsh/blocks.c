/* The counts and headers with which $Nodes and $Elements both start. */
#include "formats/gmsh/gmsh.h"

int gmsh_text_count(Gmsh *gmsh, int item_bytes, const char *what) {
    const int count = stream_count(&gmsh->stream, AS_TEXT, item_bytes, what);
    if (gmsh->stream.scanner.binary)
        scan_line(&gmsh->stream.scanner);
    return count;
}

int gmsh_read_block_count(Gmsh *gmsh, int item_bytes, const char *items) {
    Stream *stream = &gmsh->stream;
    const int blocks = stream_count(stream, gmsh->size_width, 8, "the number of blocks");
    stream_count(stream, gmsh->size_width, item_bytes, items);
    if (gmsh->version == 41)
        stream_skip(stream, gmsh->size_width, 2, "the range of tags");
    return blocks;
}

void gmsh_read_block_entity(Gmsh *gmsh, int *dimension, int *tag) {
    const int first = stream_int(&gmsh->stream, gmsh->int_width, "the entity of a block");
    const int second = stream_int(&gmsh->stream, gmsh->int_width, "the entity of a block");
    *dimension = gmsh->version == 41 ? first : second;
    *tag = gmsh->version == 41 ? second : first;
}
