.PHONY: validate

# Each case that needs Gmsh: its geometry and sizes.
GMSH_dfg_2d := -2 data/geometry/dfg_blocks.geo -setnumber n 96
GMSH_dfg_3d := -3 data/geometry/dfg_blocks.geo -setnumber n 32 -setnumber layers 12
GMSH_cylinder_40 := -2 data/geometry/cylinder.geo -setnumber h 0.02 -setnumber far 300
GMSH_sphere_20 := -3 data/geometry/sphere_shells.geo -setnumber n 48 -setnumber around 12
GMSH_sphere_100 := $(GMSH_sphere_20)
SPHERE_SECTION := -2 data/geometry/sphere_section.geo
GMSH_axis_sphere_100 := $(SPHERE_SECTION) -setnumber h 0.04 -setnumber growth 0.2 -setnumber wake 5 \
    -setnumber ahead 50 -setnumber behind 50 -setnumber radius 50
GMSH_axis_sphere_in_tube := $(SPHERE_SECTION) -setnumber radius 2.5
GMSH_axis_torque := $(SPHERE_SECTION) -setnumber ahead 20 -setnumber behind 20 -setnumber radius 20
GMSH_two_streams := -2 data/geometry/channel.geo
VALIDATED := $(or $(ONLY),$(if $(QUICK),quick_cavity quick_dfg quick_sphere))
VALIDATION_MESHES := $(patsubst %,$(BUILD)/meshes/%.msh,\
    $(filter $(or $(VALIDATED),%),two_streams dfg_2d dfg_3d cylinder_40 sphere_20 sphere_100 \
    axis_sphere_100 axis_sphere_in_tube axis_torque))

$(VALIDATION_MESHES): $(BUILD)/meshes/%.msh: tools/validate/validate.mk $(wildcard data/geometry/*)
	$(call run_gmsh,$(GMSH_$*))

# The unit cells of periodic arrays, by their solid fractions.
ARRAY_MESHES := $(if $(filter $(or $(VALIDATED),%),periodic),$(patsubst %,$(BUILD)/meshes/%.msh,\
    $(addprefix cylinders_0.,10 20 30 40 50 60) spheres_0.125 spheres_0.343))

$(BUILD)/meshes/cylinders_%.msh: data/geometry/array.geo
	$(call run_gmsh,-2 $< -setnumber phi $* -setnumber h 0.04)
$(BUILD)/meshes/spheres_%.msh: data/geometry/array.geo
	$(call run_gmsh,-3 $< -setnumber dimension 3 -setnumber phi $* -setnumber h 0.12)

$(BUILD)/validate: $(call objects,$(wildcard tools/validate/*.c)) $(INTERNALS)
	@$(LINK) $^ $(PROGRAM_LIBS) -o $@

validate: ## compare the schemes with published benchmarks; QUICK=1 or ONLY=... takes some
	@$(MAKE) --no-print-directory -j$(JOBS) $(BUILD)/validate $(VALIDATION_MESHES) $(ARRAY_MESHES)
	@$(BUILD)/validate "$(abspath $(BUILD))" $(VALIDATED)
