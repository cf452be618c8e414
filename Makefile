# `make help` lists the targets. The rules of each tool are beside it, in tools/*/*.mk.

BUILD ?= build
CFLAGS ?= -O3 -g -fno-omit-frame-pointer
JOBS ?= $(shell nproc)
OBJCOPY ?= objcopy
GNU_LD ?= $(shell $(CC) -print-prog-name=ld.bfd)
IS_CLANG := $(findstring clang,$(shell $(CC) --version 2>/dev/null))
VERSION := $(shell sed -n 's/^\#define FCFV_VERSION "\(.*\)"/\1/p' include/fcfv.h)

LIBRARY_PACKAGES := openblas lapacke zlib
PROGRAM_PACKAGES := muparser jansson
package_flags = $(shell pkg-config --silence-errors $(1) $(2))

WARNINGS := -Wall -Wextra -Wpedantic -Wshadow -Wconversion -Wno-sign-conversion -Wformat=2 \
    -Wstrict-prototypes -Wmissing-prototypes -Wundef -Wvla -Wwrite-strings $(if $(WERROR),-Werror)
LANGUAGE := -std=c11 -fopenmp -D_GNU_SOURCE -Iinclude -Isrc \
    $(patsubst -I%,-isystem %,$(call package_flags,--cflags-only-I,$(LIBRARY_PACKAGES) $(PROGRAM_PACKAGES)))
TEST_LANGUAGE := -Itests -DBUILD_FOLDER='"$(BUILD)"'
CODE := -fPIC -fno-semantic-interposition -fno-math-errno -ffp-contract=fast
COMPILE = $(CC) $(LANGUAGE) $(CODE) $(WARNINGS) $(CPPFLAGS) $(CFLAGS) -MMD -MP
LINK = $(CC) -fopenmp $(CFLAGS) $(LDFLAGS)

LIBRARY_LIBS := $(call package_flags,--libs,$(LIBRARY_PACKAGES)) -lm -ldl
PROGRAM_LIBS := $(call package_flags,--libs,$(PROGRAM_PACKAGES)) $(LIBRARY_LIBS)
TEST_LIBS := $(call package_flags,--libs,check) $(PROGRAM_LIBS)

objects = $(patsubst %.c,$(BUILD)/objects/%.o,$(1))
files_in = $(sort $(shell find $(1) -name '$(2)'))
PROGRAM_OBJECTS := $(call objects,$(call files_in,src/case src/report src/cli,*.c))
LIBRARY_OBJECTS := $(filter-out $(PROGRAM_OBJECTS),$(call objects,$(call files_in,src,*.c)))
BASE_OBJECTS := $(call objects,$(call files_in,src/base,*.c))
SUPPORT_OBJECTS := $(call objects,$(wildcard tests/support/*.c))
TESTS := $(patsubst %.c,$(BUILD)/%,$(call files_in,tests,test_*.c))

PROGRAM := $(BUILD)/fcfv
# The number rises when programs that were linked with the last release must be rebuilt.
SONAME := libfcfv.so.0
EXPORTS := tools/toolchains/exports.map
# Every function of the library and the program, for tests and tools that reach inside.
INTERNALS := $(BUILD)/internals.a

.DEFAULT_GOAL := all
.DELETE_ON_ERROR:
.SECONDARY:
.PHONY: all help test test-programs demo lint lint-format lint-scripts lint-code format clean packages

all: $(PROGRAM) $(BUILD)/libfcfv.a $(BUILD)/libfcfv.so ## build the program and the libraries

help: ## list the targets
	@sed -n 's/^\([a-z0-9 -]*\):.* ## \(.*\)/\1|\2/p' $(filter-out %.d,$(MAKEFILE_LIST)) | \
	    awk -F'|' '{ printf "  %-15s %s\n", $$1, $$2 }'

packages:
	@pkg-config --exists $(LIBRARY_PACKAGES) $(PROGRAM_PACKAGES) || \
	    { echo "A library is missing: run tools/setup." >&2; exit 1; }

$(BUILD)/objects/%.o: %.c | packages
	@mkdir -p $(@D)
	@echo "cc $<"
	@$(COMPILE) $(if $(filter tests/%,$<),$(TEST_LANGUAGE) -O1) -c $< -o $@
	$(AFTER_COMPILING)

# Unless their loops are unrolled, the dense products keep their sums in memory, and the sanitizers
# check every access to them. That takes five times as long, and half of some tests' time.
ifneq ($(findstring -fsanitize,$(CFLAGS)),)
$(call objects,src/base/product.c): override CFLAGS += -O3
endif

# One object in which only the public names are global, so that ours never clash with a user's.
# objcopy can hide names only in machine code, so any link-time optimisation happens first. Then
# GNU ld, alone among linkers, dissolves the common symbols and section groups, which stay global.
MERGE = $(CC) -r -nostdlib $(filter -O% -g% -m% -flto% -fuse-ld=%,$(CFLAGS) $(LDFLAGS)) \
    $(if $(IS_CLANG),,-flinker-output=nolto-rel)
USES_LTO = $(filter -flto%,$(CC) $(CFLAGS))

$(BUILD)/objects/libfcfv.o: $(LIBRARY_OBJECTS)
	@$(if $(USES_LTO),$(MERGE) $^ -o $@.merged)
	@$(GNU_LD) -r -d --force-group-allocation $(if $(USES_LTO),$@.merged,$^) -o $@
	@$(OBJCOPY) --wildcard --keep-global-symbol='fcfv_*' $@

$(BUILD)/libfcfv.a: $(BUILD)/objects/libfcfv.o
$(INTERNALS): $(LIBRARY_OBJECTS) $(filter-out %/main.o,$(PROGRAM_OBJECTS))
$(BUILD)/objects/support.a: $(SUPPORT_OBJECTS)
$(BUILD)/libfcfv.a $(INTERNALS) $(BUILD)/objects/support.a:
	@rm -f $@
	@$(AR) qcs $@ $^

$(BUILD)/libfcfv.so: $(BUILD)/objects/libfcfv.o $(EXPORTS)
	@echo "link $@"
	@$(LINK) -shared -Wl,-soname,$(SONAME),--as-needed,--version-script=$(EXPORTS) $< \
	    $(LIBRARY_LIBS) -o $@
	@ln -sf $(@F) $(@D)/$(SONAME)

# The program reaches the library as any client does; it has its own copy of src/base.
$(PROGRAM): $(PROGRAM_OBJECTS) $(BASE_OBJECTS) $(BUILD)/libfcfv.a
	@echo "link $@"
	@$(LINK) $^ $(PROGRAM_LIBS) -o $@

$(BUILD)/tests/%: $(BUILD)/objects/tests/%.o $(BUILD)/objects/tests/support/allocation.o \
    $(BUILD)/objects/support.a $(INTERNALS)
	@mkdir -p $(@D)
	@$(LINK) -Wl,--wrap=calloc,--wrap=mmap $^ $(TEST_LIBS) -o $@

CHOSEN_TESTS = $(filter $(BUILD)/tests/$(ONLY)%,$(TESTS))
PROGRAM_TESTS = $(filter $(patsubst %,$(BUILD)/tests/%/%,cli report layout),$(CHOSEN_TESTS))
test-programs: $(CHOSEN_TESTS) $(if $(PROGRAM_TESTS),$(PROGRAM))

test: ## build and run the tests; ONLY=mesh runs those whose path under tests/ starts so
	@$(MAKE) --no-print-directory -j$(JOBS) test-programs
	@JOBS=$(JOBS) tools/run-tests $(CHOSEN_TESTS)

demo: ## solve the flow past a sphere in two ways, and print the drags
	@$(MAKE) --no-print-directory -j$(JOBS) $(PROGRAM)
	@tools/demo $(PROGRAM) $(BUILD)/demo

C_FILES = $(shell find include src tests tools data -name '*.[ch]')
SCRIPTS = $(shell grep -rlE '^\#!.*\b(ba)?sh$$' .ci tools tests)
# The analyser follows the paths of a function for this many steps. Its own default, 225000, takes
# several times as long, and goes on to longer combinations of the same branches.
ANALYSER_STEPS ?= 40000

lint: lint-format lint-scripts lint-code ## check format, clang-tidy and shellcheck; FILES=... checks those C files alone

lint-format:
	@clang-format --dry-run --Werror $(or $(FILES),$(C_FILES))

lint-scripts:
	@shellcheck -x $(SCRIPTS)

lint-code:
	@printf '%s\n' $(filter %.c,$(or $(FILES),$(C_FILES))) | xargs -r -P$(JOBS) -I{} \
	    clang-tidy --quiet {} -- $(LANGUAGE) $(TEST_LANGUAGE) -fno-caret-diagnostics \
	    -Xclang -analyzer-config -Xclang max-nodes=$(ANALYSER_STEPS)

format: ## rewrite the C files in the project's format
	@clang-format -i $(or $(FILES),$(C_FILES))

clean: ## remove everything that was built
	rm -rf $(BUILD)

include $(wildcard tools/*/*.mk)
-include $(shell find $(BUILD)/objects -name '*.d' 2>/dev/null)
