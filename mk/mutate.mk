.PHONY: mutate

mutate: ## remove each check and reverse each rounding of the checker; the tests must notice
	@$(call need,build python)
	$(PYTHON) tools/mutate.py $(BUILD)/mutate --cc '$(CC) $(CPPFLAGS) $(LDFLAGS)' \
		--libs '$(ARB_LIBS) $(CHECKER_LIBS) -lm $(LDLIBS)' $(MUTATE)
