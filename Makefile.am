ACLOCAL_AMFLAGS = -I build-aux
include sources.mk

AM_CPPFLAGS = -I$(srcdir)/core -I$(srcdir)/core/include $(GMPXX_CFLAGS)
AM_CXXFLAGS = -std=gnu++20 -pthread -Wall -Wextra -fvisibility=hidden -fvisibility-inlines-hidden

noinst_LTLIBRARIES = libcore.la
libcore_la_SOURCES = $(CORE_FILES)
libcore_la_LIBADD = $(ARB_LIBS) -lflint -lntl $(GMPXX_LIBS)

lib_LTLIBRARIES = libsaturation.la
libsaturation_la_SOURCES =
# Naming a C++ source, which is never built, makes Automake link with the C++ compiler.
nodist_EXTRA_libsaturation_la_SOURCES = linker.cpp
libsaturation_la_LIBADD = libcore.la
pkginclude_HEADERS = $(PUBLIC_FILES)

singularmodule_LTLIBRARIES = saturation_kernel.la
saturation_kernel_la_SOURCES = $(PLUGIN_FILES)
saturation_kernel_la_CPPFLAGS = $(AM_CPPFLAGS) $(SINGULAR_CFLAGS)
saturation_kernel_la_LDFLAGS = -module -avoid-version $(MODULE_LDFLAGS)
saturation_kernel_la_LIBADD = libcore.la
dist_singularlib_DATA = singular_lib/saturation.lib
dist_doc_DATA = README.md CHANGELOG.md LICENSE

if NEEDS_SINGULARPATH
install-data-hook:
	@echo "For Singular to find the library: export SINGULARPATH=$(singularlibdir):$(singularmoduledir)"
endif

installcheck-local:
	SINGULARPATH=$(singularlibdir):$(singularmoduledir) $(SHELL) $(srcdir)/tests/install/in-singular

TEST_EXTENSIONS = .sing
SING_LOG_COMPILER = env SATURATION_BUILD=$(abs_builddir)/.libs $(SHELL) $(srcdir)/tests/run-in-host
TESTS = tests/singular/corners.sing tests/singular/crossed.sing tests/singular/lexicographic.sing \
  tests/singular/passed_on.sing tests/singular/planted.sing tests/singular/rationals.sing

if HAS_GTEST
check_PROGRAMS = core_tests
core_tests_SOURCES = $(CORE_TEST_FILES)
core_tests_CPPFLAGS = $(AM_CPPFLAGS) $(GTEST_CFLAGS) -DSATURATION_TEST_DATA='"$(abs_srcdir)/tests/data"'
core_tests_LDADD = libcore.la $(GTEST_LIBS)
TESTS += core_tests
endif

EXTRA_DIST = CMakeLists.txt VERSION bench cmake conda docs environment.yml examples sage scripts setup.cfg tests/CMakeLists.txt tests/data \
  tests/arm tests/fuzz tests/install tests/run-in-host tests/sage tests/session tests/singular
