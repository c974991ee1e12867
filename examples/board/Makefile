# From C to a bitstream for the Lattice iCEstick. See docs/board.md.

LIDC ?= $(if $(wildcard ../../packaging/launcher),../../lidc,lidc)
DEVICE = --hx1k --package tq144
PINS = icestick.pcf
MHZ = 12
NUMBERS = 6,27,77031

.PHONY: all sim program clean
.DELETE_ON_ERROR:

all: build/top.bin

build/collatz.v: collatz.c Makefile
	@mkdir -p build
	$(LIDC) compile $< --target ice40 --period $$((1000 / $(MHZ))) -Os -o $@ -MD -MP

# This also writes the cells as Verilog, and a list of the files read, which names their models.
build/top.json: top.v uart.v build/collatz.v
	yosys -q -E build/yosys.files -p 'read_verilog $^' -p 'chparam -set CLOCK_HZ $(MHZ)000000 top' \
	  -p 'synth_ice40 -top top -json $@; splitnets; opt_clean -purge; write_verilog -noattr build/netlist.v'

# nextpnr fails if the design misses its clock.
build/top.asc: build/top.json $(PINS)
	nextpnr-ice40 -q $(DEVICE) --freq $(MHZ) --pcf $(PINS) --json $< --asc $@ --report build/report.json

build/top.bin: build/top.asc
	icepack $< $@

build/terminal.vvp: terminal.v build/top.json
	iverilog -DNO_ICE40_DEFAULT_ASSIGNMENTS -s terminal -P terminal.MHZ=$(MHZ) -o $@ $< build/netlist.v \
	  "$$(grep -o '[^ ]*cells_sim\.v' build/yosys.files | head -n 1)"

sim: build/terminal.vvp
	vvp -n $< +numbers=$(NUMBERS)

program: build/top.bin
	iceprog $<

clean:
	rm -rf build

-include $(wildcard build/*.d)
