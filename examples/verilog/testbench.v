`timescale 1ns / 1ns
// iverilog -o sim testbench.v lcd_controller.v && vvp sim && vlcd run lcd.vcd -m 16x2
module testbench;
  reg clk = 0, rst = 1;
  wire lcd_rs, lcd_e, done;
  wire [7:0] lcd_data;

  lcd_controller dut (clk, rst, lcd_rs, lcd_e, lcd_data, done);

  always #10 clk = !clk;
  initial begin
    $dumpfile("lcd.vcd");
    $dumpvars(0, testbench);
    #100 rst = 0;
    wait (done) $finish;
  end
endmodule
