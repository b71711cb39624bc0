# Line coverage of checker/ under the tests of tests/checker/ that need no generator, by gcc and
# gcov. The annotated sources, with ##### on each line that never ran, stay in $(COVERAGE).

COVERAGE = $(BUILD)/coverage
COVERAGE_FLOOR = 98
COVERAGE_PROGRAMS = $(patsubst %.c,$(COVERAGE)/%,$(wildcard tests/checker/*_test.c))

.PHONY: coverage

coverage: ## measure the checker's line coverage, which must be at least 98%
	@$(call need,build python)
	+@$(MAKE) --silent BUILD=$(COVERAGE) CC=gcc CFLAGS='-O0 --coverage' checker $(COVERAGE_PROGRAMS)
	@rm -f $(COVERAGE)/objects/checker/*.gcda
	ODECERT_BUILD='$(abspath $(COVERAGE))' $(PYTHON) tests/run.py tests/checker \
		--except tests/checker/test_falsified.py
	@gcov --stdout -o $(COVERAGE)/objects/checker $(CHECKER_SOURCES) >$(COVERAGE)/checker.gcov
	@awk -F: '$$3 == "Source" { file = $$4 } \
		$$1 ~ /#####/ { missed++; print "never ran: " file ":" $$2 + 0 } \
		$$1 ~ /[0-9]/ { ran++ } \
		END { share = 100 * ran / (ran + missed); \
			printf "%d of %d lines of checker/ ran: %.1f%%\n", ran, ran + missed, share; \
			exit share < $(COVERAGE_FLOOR) }' $(COVERAGE)/checker.gcov
