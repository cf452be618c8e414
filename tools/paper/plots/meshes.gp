# The first mesh of each family of `study`.
eval figure(study . "-meshes", 1, 4, 300, 310, name . ": the first meshes")
@PICTURE_AXES
do for [family in FAMILIES] {
    set title family
    plot in_run(study . "-hybrid-" . family . "-1", "edges.csv") @EDGES
}
