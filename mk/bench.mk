BENCH_TOOLS = $(BUILD)/tools/bench/unit $(BUILD)/tools/bench/measure

.PHONY: bench

bench: ## measure time, memory and size; BENCH='theorem --repeat 1' selects
	@$(call need,build python)
	+@$(MAKE_IN_PARALLEL) --silent all $(BENCH_TOOLS)
	@$(PYTHON) tools/bench/bench.py --build $(BUILD) $(BENCH)

# The unit is defined at -O2, whatever CFLAGS says.
$(BENCH_TOOLS): $(BUILD)/%: %.c $(BUILD)/flags
	@mkdir -p $(@D)
	$(CC) $(WARNINGS) $(CPPFLAGS) $(CFLAGS) -O2 $(GENERATOR_FLAGS) $(LDFLAGS) -o $@ $< \
		$(CHECKER_LIBS)
