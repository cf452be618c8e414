# To fuzz another parser, write tools/fuzz/NAME.c and add SEEDS.NAME here.
SEEDS.gmsh = $(wildcard tests/formats/meshes/*.msh)
SEEDS.fluent = $(wildcard tests/formats/meshes/*.cas)
SEEDS.cgns = $(wildcard tests/formats/meshes/*.cgns.gz)
SEEDS.unv = $(wildcard tests/formats/meshes/*.unv)
SEEDS.su2 = $(wildcard tests/formats/meshes/*.su2)
SEEDS.foam = $(wildcard tests/formats/meshes/foam_*)
SEEDS.restart = $(wildcard tests/results/restarts/*.fcfv)
SEEDS.case = $(wildcard data/examples/*.ini) tools/fuzz/seeds/every_section.ini
SEEDS.market = $(wildcard tools/fuzz/seeds/*.mtx)

FUZZ_TARGETS = $(filter $(ONLY)%,$(sort $(patsubst SEEDS.%,%,$(filter SEEDS.%,$(.VARIABLES)))))
FUZZ_SECONDS ?= 300
FUZZ_BUILD := $(BUILD)/fuzz
# Clang, unlike GCC, does not define the macro by which the pools know of the sanitiser.
FUZZ_FLAGS := -O1 -g -fsanitize=fuzzer-no-link,address,undefined -fno-sanitize-recover=all \
    -D__SANITIZE_ADDRESS__ -Wno-pass-failed

.PHONY: fuzz

$(BUILD)/fuzzers/%: $(call objects,tools/fuzz/%.c tools/fuzz/fuzz.c) $(INTERNALS)
	@mkdir -p $(@D)
	@$(LINK) -fsanitize=fuzzer $^ $(PROGRAM_LIBS) -o $@

$(addprefix $(BUILD)/fuzzers/,gmsh su2 fluent unv): $(BUILD)/fuzzers/mesh
	@cp $< $@

fuzz: ## fuzz each parser with clang for FUZZ_SECONDS=300; ONLY=gmsh picks one
	@$(MAKE) --no-print-directory -s -j$(JOBS) BUILD=$(FUZZ_BUILD) CC=clang CFLAGS="$(FUZZ_FLAGS)" \
	    $(FUZZ_TARGETS:%=$(FUZZ_BUILD)/fuzzers/%)
	@$(foreach name,$(FUZZ_TARGETS), \
	    tools/fuzz/run $(FUZZ_BUILD)/fuzzers/$(name) $(FUZZ_SECONDS) $(SEEDS.$(name)) &&) true
