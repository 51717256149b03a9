// vlcd's displays for Verilator. Build with --timing, this file and libvlcd-hdl.so.

// verilator lint_off DECLFILENAME
// verilator lint_off PINCONNECTEMPTY
// verilator lint_off PINNOCONNECT
// verilator lint_off UNUSEDSIGNAL

// Bit n of each vector is pin n of vlcd.h.
module vlcd_core #(parameter MODULE = "", OPTIONS = "", PORTS = 0) (
    input wire [23:0] pins,
    output wire [7:0] enable,
    output wire [7:0] level,
    output wire pull_sda
);
  // Inlined, its delays would take the parent's time unit.
  /*verilator no_inline_module*/
  timeunit 1ns;
  timeprecision 1ns;
  import "DPI-C" function int vlcd_hdl_open(string simulator, string name, string panel, string options, int ports);
  import "DPI-C" function int vlcd_hdl_step(int number, real nanoseconds, int high, int unknown);
  import "DPI-C" function int vlcd_hdl_drive(int number, int word);
  import "DPI-C" function void vlcd_hdl_end(int number, real nanoseconds);

  int number = vlcd_hdl_open("Verilator", $sformatf("%m"), MODULE, OPTIONS, PORTS);
  int driven = 0, high = 0, asked = 0, due = 0, pause;
  assign enable = driven[7:0];
  assign level = high[7:0];
  assign pull_sda = driven[22];

  // verilator lint_off BLKSEQ
  initial #1 due = -1;
  always @(pins or due) begin
    pause = vlcd_hdl_step(number, $realtime, int'(pins), ~PORTS & 'h7FFFFF);
    driven = vlcd_hdl_drive(number, 0);
    high = vlcd_hdl_drive(number, 1);
    asked = asked + 1;
    if (pause > 0) due <= #(pause) asked;
  end
  // verilator lint_on BLKSEQ
  final vlcd_hdl_end(number, $realtime);
endmodule
