# libFuzzer, with AddressSanitizer and UBSan, on the readers of both programs. The corpora and any
# findings stay in $(FUZZ), so a later run goes on from the earlier ones.

FUZZ_CC ?= clang
FUZZ_SECONDS ?= 600
FUZZ = $(BUILD)/fuzz
FUZZ_FLAGS = -std=c11 -g -O1 -fsanitize=fuzzer,address,undefined -fno-sanitize-recover=all
FUZZ_OPTIONS = -max_total_time=$(FUZZ_SECONDS) -timeout=120 -rss_limit_mb=3000 -close_fd_mask=3 \
	-entropic_scale_per_exec_time=1 -print_final_stats=1
FUZZ_STATEMENTS = -max_len=4096 -dict=tests/fuzz/statement.dict tests/fuzz/seeds tests/cases

.PHONY: fuzz fuzz-generator-statement fuzz-checker-statement fuzz-checker-certificate

fuzz: ## fuzz the three readers with clang's libFuzzer, each for FUZZ_SECONDS (600)
	$(MAKE) fuzz-generator-statement
	$(MAKE) fuzz-checker-statement
	$(MAKE) fuzz-checker-certificate

# $(call run_fuzzer,NAME,OPTIONS AND SEEDS)
run_fuzzer = mkdir -p $(FUZZ)/$(1).corpus && \
	$(FUZZ)/$(1) $(FUZZ_OPTIONS) -artifact_prefix=$(FUZZ)/$(1)- $(FUZZ)/$(1).corpus $(2)

# odecert reads on a stack of this size.
fuzz-generator-statement: $(FUZZ)/generator_statement
	ulimit -s 262144 && $(call run_fuzzer,generator_statement,$(FUZZ_STATEMENTS))

$(FUZZ)/generator_statement: tests/fuzz/generator_statement.c tests/fuzz/workspace.c \
		generator/support/memory.c $(wildcard generator/statement/*.[ch] tests/fuzz/*.h)
	@mkdir -p $(@D)
	$(FUZZ_CC) $(FUZZ_FLAGS) $(GENERATOR_FLAGS) -DFUZZING_BUILD_MODE_UNSAFE_FOR_PRODUCTION \
		-o $@ $(filter %.c,$^)
