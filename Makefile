# Running lidc from the checkout needs no make: ./lidc builds it on first use.

PREFIX ?= /usr/local
DISTDIR ?= dist

# Each is a command that the tests run, and the Debian package that holds it.
TOOLS := iverilog:iverilog verilator:verilator yosys:yosys nextpnr-ice40:nextpnr-ice40 \
  icepack:fpga-icestorm gcc:gcc g++:g++ make:make groff:groff-base \
  chromium:chromium chromedriver:chromium-driver
part = $(word $(1),$(subst :, ,$(2)))
MISSING = $(strip $(foreach tool,$(TOOLS),\
  $(if $(shell command -v $(call part,1,$(tool))),,$(call part,2,$(tool)))))
AS_ROOT = $(if $(filter 0,$(shell id -u)),,sudo)

.PHONY: all install uninstall dist test tools format clean

all:
	@packaging/build >/dev/null

# These reach the script through the environment, so a path may hold spaces and quotes.
# JARS, if given, is a folder of jars to ship in place of a build.
install uninstall dist: export PREFIX := $(PREFIX)
install uninstall dist: export DESTDIR := $(DESTDIR)
install uninstall dist: export DISTDIR := $(DISTDIR)
install uninstall dist: export JARS := $(JARS)
install uninstall dist:
	@packaging/ship $@

test: tools
	mvn -B -Pchecks clean verify

tools:
ifneq ($(MISSING),)
	@command -v apt-get >/dev/null || { echo "The tests need these packages: $(MISSING)" >&2; exit 1; }
	$(AS_ROOT) apt-get update
	$(AS_ROOT) env DEBIAN_FRONTEND=noninteractive apt-get install -y --no-install-recommends $(MISSING)
endif

format:
	mvn -B -q spotless:apply

clean:
	rm -rf .build dist target */target src/test/target examples/*/build
