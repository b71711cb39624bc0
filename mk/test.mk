.PHONY: test

test: ## run the tests; TESTS=... selects files or folders
	@$(MAKE) --no-print-directory test-programs
	ODECERT_BUILD=$(abspath $(BUILD)) $(PYTHON) tests/run.py $(TESTS)
