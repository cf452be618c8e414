# What other compilers and linkers need, and the check that they work.

# Clang 14 gives the dispatcher of a static VECTORISED function a global name, which must be made
# unique. It leaves an external one without its own name, and its link-time optimiser crashes on both.
ifneq ($(IS_CLANG),)
CLONED := $(call objects,$(shell grep -rlE 'VECTORISED|lu/kernels/' src --include='*.c'))
$(CLONED): override CFLAGS += -funique-internal-linkage-names -fno-lto
$(CLONED): AFTER_COMPILING = @OBJCOPY='$(OBJCOPY)' tools/toolchains/name-clones $@
endif

.PHONY: toolchains

toolchains: ## build with -flto, gold, lld and Clang, and check what comes out
	@$(MAKE) --no-print-directory -j$(JOBS) all
	@MAKE='$(MAKE) -j$(JOBS)' CC='$(CC)' CFLAGS='$(CFLAGS)' tools/toolchains/check $(BUILD)
