# Runs the self-checking testbench; polargen is not needed.
#
#   make verilator   (the default)
#   make icarus      four-state; slow above N = 256
#   make lint
{%- if p.encoder().is_some() %}
#   make encoder     the encoder's testbench, under Icarus
{%- endif %}
#
# WAVE=1 writes wave.vcd.

RTL := $(addprefix ../,$(shell cat ../files.f))
BENCH := {{ p.name() }}_tb
PLUSARGS := $(if $(WAVE),+wave)

.PHONY: verilator icarus lint clean

verilator:
	mkdir -p build
	verilator {{ crate::bench::VERILATOR_FLAGS.join(" ") }} \
	  $(if $(WAVE),{{ crate::bench::VERILATOR_WAVE_FLAGS.join(" ") }}) \
	  --Mdir build/verilator --top-module $(BENCH) -o bench verilator.vlt $(RTL) $(BENCH).v
	build/verilator/bench $(PLUSARGS)

icarus:
	mkdir -p build
	iverilog -g2005 -s $(BENCH) -o build/bench.vvp $(RTL) $(BENCH).v
	vvp -n build/bench.vvp $(PLUSARGS)

lint:
	verilator --lint-only -Wall --top-module {{ p.name() }} $(RTL)
{%- if p.encoder().is_some() %}
	verilator --lint-only -Wall --top-module {{ p.name() }}_{% if p.has_self_test() %}self_test{% else %}encoder{% endif %} $(RTL)

.PHONY: encoder
encoder:
	mkdir -p build
	iverilog -g2005 -s {{ p.name() }}_encoder_tb -o build/encoder.vvp $(RTL) encoder/{{ p.name() }}_encoder_tb.v
	cd encoder && vvp -n ../build/encoder.vvp +untimed
{%- endif %}

clean:
	rm -rf build wave.vcd
