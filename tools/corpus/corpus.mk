.PHONY: corpus

$(BUILD)/corpus: $(call objects,tools/corpus/corpus.c) $(BUILD)/libfcfv.a
	@$(LINK) $^ $(LIBRARY_LIBS) -o $@

corpus: ## load every mesh under DIR=..., and check that polynomial flows are exact on it
	@$(MAKE) --no-print-directory -j$(JOBS) $(BUILD)/corpus
	@$(BUILD)/corpus $(if $(DIR),"$(DIR)")
