/* Gmsh's $Nodes and $ParametricNodes. */
#include "formats/gmsh/gmsh.h"

/* A tag and three coordinates, of one digit and a space each. */
enum { NODE_BYTES = 8 };

/* Joined pieces of a partitioned mesh repeat the nodes that they share. */
static fcfv_status read_position(Gmsh *gmsh, uint64_t tag) {
    Stream *stream = &gmsh->stream;
    Vector x;
    for (int i = 0; i < 3; i++)
        x[i] = stream_real(stream, gmsh->real_width, "a coordinate");
    TRY(stream->status);
    const int known = tag_map_find(&gmsh->nodes, tag);
    if (known < 0) {
        TRY(stream_placed(stream, draft_add_point(gmsh->draft, x, stream->error)));
        return tag_map_add(&gmsh->nodes, gmsh->pool, tag, stream->error);
    }
    if (distance(gmsh->draft->point[known], x) > 0)
        return STREAM_FAIL(stream,
                           "node %llu is defined twice, at different places; give each node "
                           "its own tag",
                           (unsigned long long)tag);
    return FCFV_OK;
}

static uint64_t read_tag(Gmsh *gmsh, Stream *stream) {
    return stream_unsigned(stream, gmsh->tag_width, "a node tag");
}

static void skip_parameters(Gmsh *gmsh, int dimension) {
    const int count = dimension == 3 && gmsh->version < 41 ? 0 : dimension;
    stream_skip(&gmsh->stream, gmsh->real_width, count, "a parametric coordinate");
}

static fcfv_status read_node_list(Gmsh *gmsh, bool parametric) {
    Stream *stream = &gmsh->stream;
    const int nodes = gmsh_text_count(gmsh, NODE_BYTES, "the number of nodes");
    for (int n = 0; n < nodes; n++) {
        TRY(read_position(gmsh, read_tag(gmsh, stream)));
        if (parametric) {
            const int dimension = stream_int(stream, gmsh->int_width, "an entity's dimension");
            stream_int(stream, gmsh->int_width, "an entity tag");
            skip_parameters(gmsh, dimension);
        }
    }
    return stream->status;
}

/* Version 4.0 puts each tag before its position, and 4.1 all tags before all positions. */
static fcfv_status read_node_block(Gmsh *gmsh) {
    Stream *stream = &gmsh->stream;
    int dimension, entity;
    gmsh_read_block_entity(gmsh, &dimension, &entity);
    const bool parametric = stream_int(stream, gmsh->int_width, "0 or 1 for parametric nodes");
    const int nodes = stream_count(stream, gmsh->size_width, NODE_BYTES, "the number of nodes");
    Stream tags = *stream;
    for (int n = 0; n < nodes && gmsh->version == 41; n++)
        read_tag(gmsh, stream);
    for (int n = 0; n < nodes && stream->status == FCFV_OK; n++) {
        TRY(read_position(gmsh, read_tag(gmsh, gmsh->version == 41 ? &tags : stream)));
        if (parametric)
            skip_parameters(gmsh, dimension);
    }
    return stream->status;
}

fcfv_status gmsh_read_nodes(Gmsh *gmsh) {
    if (gmsh->version == 20)
        return read_node_list(gmsh, false);
    const int blocks = gmsh_read_block_count(gmsh, NODE_BYTES, "the number of nodes");
    for (int b = 0; b < blocks; b++)
        TRY(read_node_block(gmsh));
    return gmsh->stream.status;
}

fcfv_status gmsh_read_parametric_nodes(Gmsh *gmsh) {
    return gmsh->version == 20 ? read_node_list(gmsh, true) : gmsh_read_nodes(gmsh);
}
