# Runs the self-checking testbench; polargen is not needed.
#
#   make verilator   (the default)
#   make icarus      four-state; slow above N = 256
#   make lint
#
# WAVE=1 writes wave.vcd.

RTL := $(addprefix ../,$(shell cat ../files.f))
BENCH := polar_bpl_tb
PLUSARGS := $(if $(WAVE),+wave)

.PHONY: verilator icarus lint clean

verilator:
	mkdir -p build
	verilator --binary -j 0 --x-assign unique -MAKEFLAGS OPT_FAST=-O1 -MAKEFLAGS CURDIR=. -Wno-fatal \
	  $(if $(WAVE),--trace --trace-depth 4) \
	  --Mdir build/verilator --top-module $(BENCH) -o bench verilator.vlt $(RTL) $(BENCH).v
	build/verilator/bench $(PLUSARGS)

icarus:
	mkdir -p build
	iverilog -g2005 -s $(BENCH) -o build/bench.vvp $(RTL) $(BENCH).v
	vvp -n build/bench.vvp $(PLUSARGS)

lint:
	verilator --lint-only -Wall --top-module polar_bpl $(RTL)

clean:
	rm -rf build wave.vcd
