# $(call need,GROUP...) installs or names the missing packages; see packages.sh. A target that uses
# it then builds with $(MAKE_IN_PARALLEL), so that nothing is compiled before they are there.
need = CC='$(CC)' CPPFLAGS='$(CPPFLAGS)' CFLAGS='$(CFLAGS)' PYTHON='$(PYTHON)' sh mk/packages.sh $1

CORES = $(shell getconf _NPROCESSORS_ONLN 2>/dev/null || echo 1)
MAKE_IN_PARALLEL = $(MAKE) --no-print-directory $(if $(filter -j%,$(MAKEFLAGS)),,-j$(CORES))
