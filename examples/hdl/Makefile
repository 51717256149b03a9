# make icarus, make verilator or make ghdl. BUG=1 plants a fault, and PLUSARGS passes options on.
# Without an installed vlcd, add HDL=../../build/hdl.
HDL ?= $(shell pkg-config --variable=hdldir vlcd)
BUG ?= 0
PLUSARGS ?= +vlcd-expect=screen.txt

icarus:
	iverilog -o sim -Ptestbench.BUG=$(BUG) -s testbench testbench.v controller.v $(HDL)/vlcd.v
	vvp -M $(HDL) -m vlcd sim $(PLUSARGS)

verilator:
	verilator --binary --timing --trace -GBUG=$(BUG) --top-module testbench testbench.v controller.v \
	    $(HDL)/vlcd.sv $(abspath $(HDL))/libvlcd-hdl.so >/dev/null
	obj_dir/Vtestbench $(PLUSARGS)

ghdl: export LD_LIBRARY_PATH := $(HDL)
ghdl:
	ghdl -a $(HDL)/vlcd.vhd controller.vhd testbench.vhd
	ghdl --elab-run testbench -gBUG=$(BUG) --vcd=dump.vcd -- $(PLUSARGS)

.PHONY: icarus verilator ghdl
