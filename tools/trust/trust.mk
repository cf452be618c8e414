.PHONY: trust

TRUST := $(BUILD)/trust
trust_list = $(shell ONLY='$(ONLY)' SCHEMES='$(SCHEMES)' QUICK='$(QUICK)' tools/trust/cases $(1))
TRUST_RUNS = $(addprefix $(TRUST)/runs/,$(call trust_list,runs))

$(TRUST)/meshes/%.msh: data/trust/meshes.csv $(wildcard data/geometry/*)
	$(call run_gmsh,$(shell tools/trust/cases gmsh $*))

$(TRUST)/runs/%/summary.json: $(PROGRAM) $(wildcard data/geometry/*) \
    $(filter-out %/answers.csv,$(wildcard data/trust/*))
	@tools/trust/cases solve $(PROGRAM) $(abspath $(TRUST)) $*

$(TRUST)/judge: $(call objects,$(wildcard tools/trust/*.c)) $(BASE_OBJECTS)
	@mkdir -p $(@D)
	@$(LINK) $^ $(PROGRAM_LIBS) -o $@

trust: ## set error bars and warnings beside true errors; QUICK=1, ONLY=regex, SCHEMES="hybrid degree2"
	@$(MAKE) --no-print-directory -s -j$(JOBS) $(PROGRAM) $(TRUST)/judge \
	    $(patsubst %,$(TRUST)/meshes/%.msh,$(call trust_list,meshes))
	@$(MAKE) --no-print-directory -s -j$(JOBS) $(TRUST)/judge $(TRUST_RUNS:=/summary.json)
	@$(TRUST)/judge $(TRUST)/trust.csv $(TRUST_RUNS); status=$$?; \
	    if [ $$status -le 1 ] && command -v gnuplot >/dev/null; then \
	        gnuplot -c tools/trust/plot.gp $(TRUST)/trust.csv $(TRUST)/trust.svg && \
	        echo "The numbers are in $(TRUST)/trust.csv, and their plot in $(TRUST)/trust.svg."; \
	    fi; exit $$status
