// vlcd's displays for Icarus Verilog. Compile this file with the testbench, and run with
//     vvp -M FOLDER -m vlcd SIMULATION
// It has no `timescale, and works in any from 1 us down.

// Bit n of each vector is pin n of vlcd.h.
module vlcd_core #(parameter MODULE = "", OPTIONS = "", PORTS = 0) (
    input wire [23:0] pins,
    output wire [7:0] enable,
    output wire [7:0] level,
    output wire pull_sda
);
  reg [22:0] drive = 23'bz;
  genvar n;
  for (n = 0; n < 8; n = n + 1) assign enable[n] = drive[n] !== 1'bz;
  assign level = drive[7:0];
  assign pull_sda = drive[22] === 1'b0;
  initial $vlcd_attach(MODULE, OPTIONS, PORTS, pins, drive);
endmodule
