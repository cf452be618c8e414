PREFIX ?= /usr/local
LIBDIR ?= $(PREFIX)/lib

# What the scripts need to know of the build.
PACKAGE = BUILD='$(BUILD)' VERSION='$(VERSION)' SONAME='$(SONAME)' LIBS='$(LIBRARY_LIBS)'
PLACES = DESTDIR="$(DESTDIR)" PREFIX="$(PREFIX)" LIBDIR="$(LIBDIR)"
PRODUCTS := $(PROGRAM) $(BUILD)/libfcfv.a $(BUILD)/libfcfv.so

.PHONY: install uninstall dist deb try-deb

install: $(PRODUCTS) ## install under PREFIX=/usr/local; DESTDIR and LIBDIR work as usual
	@$(PACKAGE) $(PLACES) tools/package/install

uninstall: ## remove what install put there
	@$(PACKAGE) $(PLACES) tools/package/install --remove

dist: ## pack the sources as build/fcfv-VERSION.tar.gz
	@$(PACKAGE) tools/package/dist

deb: $(PRODUCTS) ## make a Debian package in build/
	@$(PACKAGE) tools/package/deb

try-deb: deb ## unpack that package, and run each of its examples
	@rm -rf $(BUILD)/unpacked
	@dpkg-deb --extract $(BUILD)/fcfv_$(VERSION)_*.deb $(BUILD)/unpacked
	@tools/package/try-examples $(BUILD)/unpacked/usr

# The tests build their clients as a user would: against an installation, through pkg-config.
STAGE := $(BUILD)/stage
STAGED_PC := $(STAGE)/lib/pkgconfig/fcfv.pc
STAGED_FLAGS = PKG_CONFIG_PATH=$(dir $(STAGED_PC)) pkg-config --cflags --libs fcfv
CLIENTS := $(patsubst data/examples/%.c,$(BUILD)/clients/%,$(wildcard data/examples/*.c)) \
    $(BUILD)/clients/static_cxx

$(STAGED_PC): $(PRODUCTS) tools/package/install $(wildcard data/examples/*.ini)
	@rm -rf $(STAGE)
	@$(PACKAGE) DESTDIR= PREFIX=$(STAGE) LIBDIR=$(STAGE)/lib tools/package/install >/dev/null

$(BUILD)/clients/%: data/examples/%.c $(STAGED_PC)
	@mkdir -p $(@D)
	@$(CC) -std=c99 $(WARNINGS) $(CFLAGS) $(LDFLAGS) $< $$($(STAGED_FLAGS)) -o $@

$(BUILD)/clients/static_cxx: tests/package/client.cpp $(STAGED_PC)
	@mkdir -p $(@D)
	@$(CXX) -std=c++11 -Wall -Wextra -pedantic-errors $(CFLAGS) $(LDFLAGS) $< \
	    $$($(STAGED_FLAGS) --static | sed 's/-lfcfv/-l:libfcfv.a/') -o $@

$(BUILD)/tests/package/test_install: | $(CLIENTS)

# The released examples see the released header alone, and run with today's shared library.
RELEASED := tests/package/released
RELEASED_CLIENTS := $(patsubst $(RELEASED)/%.c,$(BUILD)/clients/released/%,$(wildcard $(RELEASED)/*.c))

$(RELEASED_CLIENTS): $(BUILD)/clients/released/%: $(RELEASED)/%.c $(RELEASED)/fcfv.h $(BUILD)/libfcfv.so
	@mkdir -p $(@D)
	@$(CC) -std=c99 -I$(RELEASED) $(CFLAGS) $(LDFLAGS) $< -L$(BUILD) -lfcfv -Wl,-rpath,'$$ORIGIN/../..' -o $@

$(BUILD)/tests/package/test_released_library: | $(RELEASED_CLIENTS)
$(BUILD)/tests/package/test_released_cases: | $(PROGRAM)
