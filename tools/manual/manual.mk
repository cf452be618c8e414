# The parts of the manual that are made by running fcfv.

.PHONY: gallery time-to-accuracy nozzle-plot

gallery: ## run every example, and write docs/gallery.md with its pictures
	@$(MAKE) --no-print-directory -j$(JOBS) $(PROGRAM)
	@tools/manual/gallery $(PROGRAM) $(BUILD)/gallery

TIMES := $(BUILD)/time-to-accuracy

time-to-accuracy: ## plot error against processor time for the four schemes; takes some minutes
	@command -v gmsh >/dev/null && command -v gnuplot >/dev/null || \
	    { echo "This needs Gmsh and gnuplot: run tools/setup manual." >&2; exit 1; }
	@$(MAKE) --no-print-directory -j$(JOBS) $(PROGRAM)
	@tools/manual/time-to-accuracy $(PROGRAM) $(TIMES)
	@gnuplot -c tools/manual/time-to-accuracy.gp $(TIMES)/times.csv $(TIMES)/time-to-accuracy.svg
	@echo "The numbers are in $(TIMES)/times.csv, and their plot in $(TIMES)/time-to-accuracy.svg."

nozzle-plot: ## plot the speed in the FDA nozzle beside the experiments, for docs/axisymmetry.md
	@$(MAKE) --no-print-directory -j$(JOBS) $(PROGRAM)
	@$(PROGRAM) run data/examples/nozzle.ini --quiet -o $(BUILD)/nozzle >/dev/null
	@gnuplot -c tools/manual/nozzle.gp $(BUILD)/nozzle/centreline.csv \
	    data/reference/fda_nozzle_re500.csv docs/images/nozzle.svg
