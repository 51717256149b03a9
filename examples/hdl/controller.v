`timescale 1ns / 1ns
// Writes two rows to a 16x2 on an 8-bit bus, from a 50 MHz clock, and polls the busy flag before each byte.
// With BUG = 1, RS drops in the very clock in which E falls.
module controller #(parameter BUG = 0) (
    input clk,
    output reg rs = 0,
    output reg rw = 0,
    output reg e = 0,
    inout [7:0] db,
    output done
);
  localparam [8*16-1:0] TOP = "Polled, and not ", BOTTOM = "timed: 50 MHz OK";
  localparam STEPS = 38, RISE = 5, FALL = 35, PERIOD = 70;

  // RS and the byte
  function [8:0] word(input integer n);
    case (n)
      0, 1: word = 9'h038;
      2: word = 9'h00C;
      3: word = 9'h001;
      4: word = 9'h006;
      21: word = 9'h0C0;
      default: word = {1'b1, n < 21 ? TOP[8*(20-n)+:8] : BOTTOM[8*(37-n)+:8]};
    endcase
  endfunction

  integer step = 0, count = 0;
  reg ready = 0;
  reg [7:0] data = 0;
  assign db = rw ? 8'bz : data;
  assign done = step == STEPS;

  always @(posedge clk)
    if (!done) begin
      count <= count == PERIOD ? 0 : count + 1;
      if (count == 0) {rw, rs, data} <= ready ? {1'b0, word(step)} : 10'h200;
      if (count == RISE) e <= 1;
      if (count == FALL) e <= 0;
      if (count == FALL && BUG == 1) rs <= 0;
      if (count == FALL) ready <= rw && !db[7];
      if (count == PERIOD && !rw) step <= step + 1;
    end
endmodule
