`timescale 1ns / 1ns
// Initialises a 16x2 on an 8-bit bus and writes two rows, from a 50 MHz clock.
// With -DBUG the data moves on in the very clock in which E falls.
module lcd_controller (
    input clk,
    input rst,
    output reg lcd_rs,
    output reg lcd_e,
    output reg [7:0] lcd_data,
    output done
);
  localparam [8*16-1:0] TOP = "FPGA says hello!", BOTTOM = "clk 50 MHz    OK";
  localparam STEPS = 38, RISE = 10, FALL = 40;

  // RS and the byte
  function [8:0] word(input [5:0] n);
    case (n)
      0, 1: word = 9'h038;
      2: word = 9'h00C;
      3: word = 9'h001;
      4: word = 9'h006;
      21: word = 9'h0C0;
      default: word = {1'b1, n < 21 ? TOP[8*(20-n)+:8] : BOTTOM[8*(37-n)+:8]};
    endcase
  endfunction

  reg [5:0] step;
  reg [16:0] count;
  wire [16:0] length = word(step) == 9'h001 ? 110_000 : 3_000;  // 2.2 ms or 60 us
  assign done = step == STEPS;

  always @(posedge clk)
    if (rst) {step, count, lcd_rs, lcd_e, lcd_data} <= 0;
    else if (!done) begin
      count <= count == length ? 0 : count + 1;
      if (count == length) step <= step + 1;
      if (count == 0) {lcd_rs, lcd_data} <= word(step);
      if (count == RISE) lcd_e <= 1;
      if (count == FALL) lcd_e <= 0;
`ifdef BUG
      if (count == FALL) lcd_data <= 0;
`endif
    end
endmodule
