# Checks a generated core against the C model under Verilator 5.
#
#   cargo build --release --workspace
#   make -C examples/dpi

HERE := $(dir $(abspath $(lastword $(MAKEFILE_LIST))))
TARGET ?= $(HERE)../../target/release
BUILD ?= build

.PHONY: run clean

run:
	$(TARGET)/polargen --n 32 --k 12 --crc crc6 --list 4 --lanes 4 --out $(BUILD)/core
	cd $(BUILD) && verilator --binary -j 0 --timescale 1ns/1ps -MAKEFLAGS OPT_FAST=-O0 --top-module bench \
	  -F core/files.f $(HERE)../../capi/include/polargen_dpi.sv $(HERE)bench.sv \
	  -LDFLAGS "-L$(TARGET) -Wl,-rpath,$(TARGET) -lpolargen"
	cd $(BUILD) && obj_dir/Vbench

clean:
	rm -rf $(BUILD)
