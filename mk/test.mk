.PHONY: test

test: ## run the tests; TESTS=... selects files or folders
	@$(call need,build test)
	+@$(MAKE_IN_PARALLEL) test-programs
	ODECERT_BUILD='$(abspath $(BUILD))' $(PYTHON) tests/run.py $(TESTS)
