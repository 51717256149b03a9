`timescale 1ns / 1ps
// A host for each of vlcd's HDL displays. They run side by side, and print what they read.
module buses;
  reg rs = 0, rw = 0, drive = 1;
  reg [5:0] strobe = 0;
  reg [1:0] cs = 0;
  reg [7:0] out = 0, got = 0, early = 0;
  wire [7:0] db = drive ? out : 8'bz;
  wire [3:0] nibbles = drive ? out[7:4] : 4'bz;
  reg scl_low = 0, sda_low = 0, acknowledged = 0;
  wire scl = scl_low ? 1'b0 : 1'bz, sda = sda_low ? 1'b0 : 1'bz;
  localparam FOUR = 0, UPPER = 1, LOWER = 2, GRAPHIC = 3, WR = 4, RD = 5;

  vlcd_character #(.OPTIONS("--json 'four bits.json'"), .BITS(4)) four (rs, rw, strobe[FOUR], nibbles);
  vlcd_character_dual #(.OPTIONS("--json dual.json")) dual (rs, rw, strobe[UPPER], strobe[LOWER], db);
  vlcd_nt7108 #(.OPTIONS("--json nt7108.json --ram zero --dots nt7108.pbm")) nt7108 (rs, rw, strobe[GRAPHIC], cs, 1'b1, db);
  vlcd_t6963c #(.OPTIONS("--json t6963c.json --ram zero")) t6963c (rs, !strobe[WR], !strobe[RD], 1'b0, 1'b1, db);
  vlcd_i2c #(.OPTIONS("--json i2c.json")) i2c (scl, sda);

  task cycle(input integer line, input select, input read, input [7:0] value);
    begin
      {rs, rw, out} = {select, read, value};
      drive = !read;
      #500 strobe = 1 << line;
      #20 early = db;
      #980 got = line == FOUR ? {nibbles, 4'h0} : db;
      strobe = 0;
      #1000;
    end
  endtask

  task put(input integer line, input select, input [7:0] value);
    begin
      cycle(line, select, 0, value);
      if (line == FOUR) cycle(line, select, 0, value << 4);
      #(line == GRAPHIC ? 20_000 : 100_000);
    end
  endtask

  task t6963c_put(input command, input [7:0] value);
    begin
      got = 0;
      while (got[1:0] != 3) cycle(RD, 1, 1, 0);
      cycle(WR, command, 0, value);
    end
  endtask

  task t6963c_set(input [7:0] command, input [7:0] value);
    begin
      t6963c_put(0, value);
      t6963c_put(0, 0);
      t6963c_put(1, command);
    end
  endtask

  task i2c_byte(input [7:0] value);
    integer n;
    for (n = 8; n >= 0; n = n - 1) begin
      #2000 sda_low = n > 0 && !value[n-1];
      #3000 scl_low = 0;
      #5000 acknowledged = !sda;
      scl_low = 1;
    end
  endtask

  task i2c_nibble(input select, input [3:0] value);
    begin
      #5000 sda_low = 1;
      #5000 scl_low = 1;
      i2c_byte(8'h4E);
      i2c_byte({value, 3'b100, select});
      i2c_byte({value, 3'b110, select});
      i2c_byte({value, 3'b100, select});
      #2000 sda_low = 1;
      #3000 scl_low = 0;
      #5000 sda_low = 0;
    end
  endtask

  integer line;
  initial begin
    #1000 cycle(FOUR, 0, 0, 8'h20);
    #100_000;
    for (line = FOUR; line <= LOWER; line = line + 1) begin
      put(line, 0, line == FOUR ? 8'h28 : 8'h38);
      put(line, 0, 8'h0C);
      put(line, 1, "A" + line[7:0]);
    end
    cycle(FOUR, 0, 1, 0);
    cycle(FOUR, 0, 1, 0);
    $display("four: %h", got);
    put(LOWER, 0, 8'h80);
    cycle(LOWER, 1, 1, 0);
    $display("dual: %h after %h", got, early);

    cs = 3;
    put(GRAPHIC, 0, 8'h3F);
    put(GRAPHIC, 0, 8'hB8);
    cs = 2;
    put(GRAPHIC, 0, 8'h40);
    put(GRAPHIC, 1, 8'h05);
    put(GRAPHIC, 0, 8'h40);
    cycle(GRAPHIC, 1, 1, 0);
    #20_000 cycle(GRAPHIC, 1, 1, 0);
    $display("nt7108: %h", got);

    t6963c_set(8'h40, 0);
    t6963c_set(8'h41, 30);
    t6963c_set(8'h24, 0);
    t6963c_put(1, 8'h80);
    t6963c_put(1, 8'h94);
    t6963c_put(0, "T" - 32);
    t6963c_put(1, 8'hC0);

    i2c_nibble(0, 2);
    i2c_nibble(0, 2);
    i2c_nibble(0, 8);
    i2c_nibble(0, 0);
    i2c_nibble(0, 12);
    i2c_nibble(1, 4);
    i2c_nibble(1, 9);
    $display("i2c: %b", acknowledged);

    // The host leaves its byte on the bus during a status read, which gives 01.
    if ($test$plusargs("fight") || $test$plusargs("hidden")) begin
      {rs, rw, drive, out} = {3'b011, $test$plusargs("fight") ? 8'h80 : 8'h00};
      dual.host_oe = $test$plusargs("hidden") != 0;
      #500 strobe = 1 << UPPER;
      #1000 strobe = 0;
    end
    #1000 $finish;
  end
endmodule
