# Builds and installs the C library, for ELF systems such as Linux. CMakeLists.txt serves macOS and Windows.
# docs/install.md lists what goes where.
#
#   make && sudo make install
#   make install PREFIX=$HOME/.local
#   make install PREFIX=/usr LIBDIR=/usr/lib64 DESTDIR=staging

PREFIX ?= /usr/local
LIBDIR ?= $(PREFIX)/lib
INCLUDEDIR ?= $(PREFIX)/include
DATADIR ?= $(PREFIX)/share

CARGO ?= cargo
CARGO_TARGET_DIR ?= target
NM ?= nm
OBJCOPY ?= objcopy

ifneq ($(filter Darwin MINGW% MSYS% CYGWIN%,$(shell uname -s)),)
$(error On macOS and Windows, build with CMake: see docs/install.md)
endif

version := $(shell sed -n 's/^version = "\(.*\)"$$/\1/p' Cargo.toml | head -n 1)
soname := libmkb.so.0
built := $(CARGO_TARGET_DIR)/dist
system_libraries := -lpthread -lm -ldl

# A folder as a .pc file names it, so that pkg-config can move the prefix.
under_prefix = $(patsubst $(PREFIX)/%,$${prefix}/%,$1)

# $(call write,TEMPLATE,FILE IN LIBDIR,LINKER FLAGS)
write = umask 022; sed -e 's|@VERSION@|$(version)|g; s|@SONAME@|$(soname)|g; s|@PREFIX@|$(PREFIX)|g' \
	-e 's|@LIBDIR@|$(LIBDIR)|g; s|@INCLUDEDIR@|$(INCLUDEDIR)|g; s|@DATADIR@|$(DATADIR)|g' \
	-e 's|@PC_LIBDIR@|$(call under_prefix,$(LIBDIR))|g; s|@PC_DATADIR@|$(call under_prefix,$(DATADIR))|g' \
	-e 's|@PC_INCLUDEDIR@|$(call under_prefix,$(INCLUDEDIR))|g' \
	-e 's|@SHARED@|$(LIBDIR)/libmkb.so.$(version)|g; s|@STATIC_NAME@|libmkb.a|g; s|@IMPORT_NAME@||g' \
	-e 's|@LIBS@|$3|g; s|@SYSTEM_LIBRARIES@|$(system_libraries)|g' packaging/$1.in > '$(DESTDIR)$(LIBDIR)/$2'

.PHONY: all install uninstall absolute_paths
.DELETE_ON_ERROR:

all: $(built)/sealed/libmkb.a

# Cargo skips LTO while rlib is among the crate types. The sources are listed so that `sudo make install`
# needs no cargo after `make`. CMake and the Python package run the same command, so one build serves all.
$(built)/libmkb.a: Makefile Cargo.toml Cargo.lock build.rs $(shell find src -name '*.rs')
	$(CARGO) rustc --locked --profile dist --target-dir '$(CARGO_TARGET_DIR)' --lib --no-default-features \
		--features packed --crate-type cdylib,staticlib -- -C link-arg=-Wl,-soname,$(soname)
	touch $@

# One object in which only mkb_* is global, so that Rust's runtime cannot clash with another library's.
$(built)/sealed/libmkb.a: $(built)/libmkb.a
	mkdir -p $(@D)
	$(LD) -r --gc-sections --force-group-allocation -o $(@D)/mkb.o $< \
		$$($(NM) -D --defined-only $(built)/libmkb.so | sed -n 's/.* \(mkb_.*\)/-u \1/p')
	$(OBJCOPY) --wildcard --keep-global-symbol='mkb_*' --strip-debug -R .llvmbc -R .llvmcmd $(@D)/mkb.o
	rm -f $@
	$(AR) rcs $@ $(@D)/mkb.o

absolute_paths:
	@for path in '$(PREFIX)' '$(LIBDIR)' '$(INCLUDEDIR)' '$(DATADIR)'; do case "$$path" in \
		*[\ \|\&]*|[!/]*) echo "'$$path' must be an absolute path without a space, | or &" >&2; exit 1;; esac; done

install: absolute_paths all
	install -d '$(DESTDIR)$(LIBDIR)/pkgconfig' '$(DESTDIR)$(LIBDIR)/cmake/mkb' '$(DESTDIR)$(INCLUDEDIR)' \
		'$(DESTDIR)$(DATADIR)/mkb/fortran'
	install -m 755 $(built)/libmkb.so '$(DESTDIR)$(LIBDIR)/libmkb.so.$(version)'
	ln -sf libmkb.so.$(version) '$(DESTDIR)$(LIBDIR)/$(soname)'
	ln -sf $(soname) '$(DESTDIR)$(LIBDIR)/libmkb.so'
	install -m 644 $(built)/sealed/libmkb.a '$(DESTDIR)$(LIBDIR)'
	ln -sf libmkb.a '$(DESTDIR)$(LIBDIR)/libmkb-static.a'
	install -m 644 include/mkb.h include/mkb.hpp '$(DESTDIR)$(INCLUDEDIR)'
	install -m 644 bindings/fortran/*.f90 '$(DESTDIR)$(DATADIR)/mkb/fortran'
	install -m 644 packaging/mkb-targets.cmake '$(DESTDIR)$(LIBDIR)/cmake/mkb'
	$(call write,mkb.pc,pkgconfig/mkb.pc,-lmkb)
	$(call write,mkb.pc,pkgconfig/mkb-static.pc,-lmkb-static $(system_libraries))
	$(call write,mkb-config.cmake,cmake/mkb/mkb-config.cmake)
	$(call write,mkb-config-version.cmake,cmake/mkb/mkb-config-version.cmake)

uninstall: absolute_paths
	rm -f $(foreach file,libmkb.a libmkb-static.a libmkb.so $(soname) libmkb.so.$(version),'$(DESTDIR)$(LIBDIR)/$(file)')
	rm -f '$(DESTDIR)$(LIBDIR)/pkgconfig/mkb.pc' '$(DESTDIR)$(LIBDIR)/pkgconfig/mkb-static.pc'
	rm -f '$(DESTDIR)$(INCLUDEDIR)/mkb.h' '$(DESTDIR)$(INCLUDEDIR)/mkb.hpp'
	rm -rf '$(DESTDIR)$(LIBDIR)/cmake/mkb' '$(DESTDIR)$(DATADIR)/mkb'
