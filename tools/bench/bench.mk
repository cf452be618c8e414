# The benchmark is the only program that links METIS, MUMPS and UMFPACK.

CASES ?= cavity3 cavity4 sphere1 sphere2 sphere3
SOLVERS ?= mixed double mixed-1 mumps umfpack
CASE ?= data/examples/sphere.ini
PEER_LIBS ?= -ldmumps_seq -lumfpack -lmetis

BENCH_OBJECTS := $(call objects,$(wildcard tools/bench/*.c))
BENCH_MESHES := $(patsubst %,$(BUILD)/meshes/%.msh,$(filter sphere2 sphere3 sphere4 sphere5,$(CASES)))

.PHONY: bench peers profile two-at-once size

peers:
	@printf '#include <%s>\n' dmumps_c.h metis.h suitesparse/umfpack.h | \
	    $(CC) $(CPPFLAGS) -E - >/dev/null 2>&1 || { echo "The benchmark needs its peers. On Debian or" \
	    "Ubuntu: sudo apt-get install libmumps-seq-dev libsuitesparse-dev libmetis-dev" >&2; exit 1; }

$(BENCH_OBJECTS): | peers

# OpenBLAS comes first, so that the peers' calls reach the same BLAS as ours.
$(BUILD)/bench: $(BENCH_OBJECTS) $(LIBRARY_OBJECTS)
	@echo "link $@"
	@$(LINK) $^ $(LIBRARY_LIBS) $(PEER_LIBS) -o $@

# The tunable gives the peers huge pages, which ours ask for themselves.
bench: $(BENCH_MESHES) ## time the direct solver beside MUMPS and UMFPACK; CASES=... SOLVERS=... choose
	@$(MAKE) --no-print-directory -j$(JOBS) $(BUILD)/bench
	@GLIBC_TUNABLES=glibc.malloc.hugetlb=1 $(BUILD)/bench $(BUILD)/meshes $(CASES) $(SOLVERS)

PROFILED = $(if $(filter %.mtx %.mtx.gz,$(CASE)),lu "$(CASE)",run "$(CASE)" -q -o $(BUILD)/profile)

profile: ## show where CASE=file.ini or CASE=file.mtx spends its time; ARGS=... go to fcfv
	@command -v perf >/dev/null || \
	    { echo "This needs perf. On Debian: sudo apt-get install linux-perf" >&2; exit 1; }
	@$(MAKE) --no-print-directory -j$(JOBS) $(PROGRAM)
	perf record -q -o $(BUILD)/perf.data $(PROGRAM) $(PROFILED) $(ARGS)
	@perf report -i $(BUILD)/perf.data --stdio --sort dso,symbol 2>/dev/null | grep '%' | head -n 25

two-at-once: ## time CASE=file.ini alone, and twice at once; ARGS=... go to fcfv
	@$(MAKE) --no-print-directory -j$(JOBS) $(PROGRAM)
	@tools/bench/two-at-once $(PROGRAM) "$(CASE)" $(ARGS)

# The sizes of Gmsh's cells that give a pipe about so many tetrahedra.
PIPE_SIZE_10000 := 0.125
PIPE_SIZE_30000 := 0.085
PIPE_SIZE_100000 := 0.056
CELLS ?= 10000 100000
MESHES ?= $(BUILD)/meshes

$(MESHES)/size%.msh: | data/geometry/pipe.geo
	$(call run_gmsh,-3 data/geometry/pipe.geo -setnumber h $(PIPE_SIZE_$*))

size: $(patsubst %,$(MESHES)/size%.msh,$(CELLS)) ## time high-order on pipes of CELLS="10000 100000" tetrahedra; needs 21 GB
	@$(MAKE) --no-print-directory -j$(JOBS) $(PROGRAM)
	@tools/bench/size $(PROGRAM) $(BUILD)/size "$(ARGS)" $(abspath $^)
