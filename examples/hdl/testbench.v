`timescale 1ns / 1ns
module testbench #(parameter BUG = 0);
  reg clk = 0;
  wire rs, rw, e, done;
  wire [7:0] db;

  controller #(BUG) dut (.clk(clk), .rs(rs), .rw(rw), .e(e), .db(db), .done(done));
  vlcd_character #(.MODULE("16x2")) lcd (.rs(rs), .rw(rw), .e(e), .db(db));

  always #10 clk = !clk;
  initial begin
    $dumpfile("dump.vcd");
    $dumpvars(1, testbench);
    wait (done) $finish;
  end
endmodule
