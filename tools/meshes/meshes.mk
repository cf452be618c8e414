# The paper's sphere meshes, as $(BUILD)/meshes/sphereN.msh. Mesh 5 takes Gmsh several minutes.

SPHERE_SIZES_1 := -setnumber wall 0.32 -setnumber wake 1.2
SPHERE_SIZES_2 := -setnumber wall 0.16 -setnumber wake 0.8
SPHERE_SIZES_3 := -setnumber wall 0.08 -setnumber wake 0.4
# The growth and wake radius of the last two are fitted to the paper's counts of cells and of boundary faces.
SPHERE_SIZES_4 := -setnumber wall 0.04 -setnumber wake 0.2 -setnumber growth 0.04 -setnumber radius 2.5
SPHERE_SIZES_5 := -setnumber wall 0.02 -setnumber wake 0.1 -setnumber growth 0.025 -setnumber radius 1.5

# A recipe that makes its target with these arguments to Gmsh.
define run_gmsh
@command -v gmsh >/dev/null || \
    { echo "$@ needs Gmsh. On Debian or Ubuntu: sudo apt-get install gmsh" >&2; exit 1; }
@mkdir -p $(@D)
@echo "gmsh $@"
@gmsh $(1) -bin -v 2 -format msh41 -o $@.part
@mv $@.part $@
endef

# The geometry is an order-only prerequisite, so that a fresh checkout does not remake the meshes.
$(foreach level,1 2 3 4 5,$(BUILD)/meshes/sphere$(level).msh): $(BUILD)/meshes/sphere%.msh: | data/geometry/sphere.geo
	$(call run_gmsh,-3 data/geometry/sphere.geo $(SPHERE_SIZES_$*))
