# The self-test of {{ p.name() }}; polargen is not needed.
#
#   make board                      builds build/board, the chip under Verilator, for host.py --program
#   make bitstream PINS=pins.lpf    builds build/self_test.bit for an ECP5, with Yosys and nextpnr
#
# The pin file places clk, resetn, rx and tx. Building fails if the loop misses MHZ.

MHZ ?= 25
BAUD ?= 115200
DEVICE ?= 85k
PACKAGE ?= CABGA381
# The redirection makes GNU Make before 4.3 start a shell, without which it finds no `command`.
NEXTPNR ?= $(if $(shell command -v nextpnr-ecp5 2>/dev/null),,yowasp-)nextpnr-ecp5
ECPPACK ?= $(if $(shell command -v ecppack 2>/dev/null),,yowasp-)ecppack

RTL := $(addprefix ../,$(shell cat ../files.f))
TOP := {{ p.name() }}_self_test
# The design is flattened only before LUT mapping, so Yosys optimises each repeated module once.
SYNTH := synth_ecp5 -top $(TOP) -nowidelut -abc9
CLOCKS_PER_BIT = $(shell awk 'BEGIN { printf "%d", $(MHZ) * 1e6 / $(BAUD) + 0.5 }')

.PHONY: board bitstream clean

board:
	mkdir -p build
	cp board.cpp build/
	verilator --cc --exe --build -j 0 -Wno-fatal -MAKEFLAGS OPT_FAST=-O1 -MAKEFLAGS CURDIR=. -GCLOCKS_PER_BIT=4 \
	  --Mdir build --prefix Vboard --top-module $(TOP) -o board ../sim/verilator.vlt $(RTL) board.cpp

bitstream:
	@test -f "$$PINS" || { echo "give the pin file, as in: make bitstream PINS=pins.lpf" >&2; exit 2; }
	mkdir -p build
	cp "$$PINS" build/pins.lpf
	yosys -q -p 'read_verilog $(RTL); chparam -set CLOCKS_PER_BIT $(CLOCKS_PER_BIT) $(TOP)' \
	  -p '$(SYNTH) -noflatten -run :map_ffs; flatten; opt -fast; $(SYNTH) -run map_ffs: -json build/self_test.json'
	$(NEXTPNR) --$(DEVICE) --package $(PACKAGE) --freq $(MHZ) --seed 1 --quiet --log build/nextpnr.log \
	  --json build/self_test.json --lpf build/pins.lpf --textcfg build/self_test.config
	$(ECPPACK) --compress build/self_test.config build/self_test.bit

clean:
	rm -rf build
