# lidc itself needs no make: ./lidc builds it on first use.

# Each is a command that the tests run, and the Debian package that holds it.
TOOLS := iverilog verilator yosys nextpnr-ice40 gcc g++
MISSING = $(strip $(foreach tool,$(TOOLS),$(if $(shell command -v $(tool)),,$(tool))))
AS_ROOT = $(if $(filter 0,$(shell id -u)),,sudo)

.PHONY: test tools format clean

test: tools
	mvn -B -Pchecks clean verify

tools:
ifneq ($(MISSING),)
	@command -v apt-get >/dev/null || { echo "The tests need: $(MISSING)" >&2; exit 1; }
	$(AS_ROOT) apt-get update
	$(AS_ROOT) env DEBIAN_FRONTEND=noninteractive apt-get install -y --no-install-recommends $(MISSING)
endif

format:
	mvn -B -q spotless:apply

clean:
	rm -rf .build target */target src/test/target
