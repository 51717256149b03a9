// MODULE is what `vlcd run -m` takes, and OPTIONS its other options. A testbench may set a display's host_oe while
// the design drives the data lines; a two-state simulator needs that to see every fight.

// The data lines: DB7 to DB0, or with BITS = 4, DB7 to DB4.
module vlcd_data #(parameter BITS = 8) (
    inout wire [BITS-1:0] db,
    input wire [7:0] enable,
    input wire [7:0] level,
    output wire [7:0] seen
);
  @TIME@
  genvar n;
  for (n = 0; n < 8; n = n + 1) begin : line
    if (n < 8 - BITS) begin : open
      assign seen[n] = @OPEN@;
    end else begin : wired
      assign db[n+BITS-8] = enable[n] ? level[n] : 1'bz;
      assign seen[n] = db[n+BITS-8];
    end
  end
endmodule

// ST7066U or HD44780.
module vlcd_character #(parameter MODULE = "16x2", OPTIONS = "", BITS = 8) (
    input wire rs, rw, e,
    inout wire [BITS-1:0] db
);
  @TIME@
  reg host_oe = 0;
  wire [7:0] enable, level, seen;
  vlcd_data #(BITS) data (db, enable, level, seen);
  vlcd_core #(MODULE, OPTIONS, BITS == 4 ? 'h7F0 : 'h7FF) core ({host_oe, {12{@OPEN@}}, e, rw, rs, seen}, enable, level, );
endmodule

// Two of them, as on a 40x4.
module vlcd_character_dual #(parameter MODULE = "40x4", OPTIONS = "", BITS = 8) (
    input wire rs, rw, e1, e2,
    inout wire [BITS-1:0] db
);
  @TIME@
  reg host_oe = 0;
  wire [7:0] enable, level, seen;
  vlcd_data #(BITS) data (db, enable, level, seen);
  vlcd_core #(MODULE, OPTIONS, BITS == 4 ? 'hFF0 : 'hFFF) core ({host_oe, {11{@OPEN@}}, e2, e1, rw, rs, seen}, enable, level, );
endmodule

// NT7108 or KS0108. cs[0] is CS1. The module decides the selects' polarity; rst is active low.
module vlcd_nt7108 #(parameter MODULE = "ks0108:128x64", OPTIONS = "", SELECTS = 2) (
    input wire di, rw, e,
    input wire [SELECTS-1:0] cs,
    input wire rst,
    inout wire [7:0] db
);
  @TIME@
  reg host_oe = 0;
  wire [7:0] enable, level, seen;
  wire [SELECTS+3:0] selects = {{4{@OPEN@}}, cs};
  vlcd_data data (db, enable, level, seen);
  vlcd_core #(MODULE, OPTIONS, 'h107FF | ((1 << SELECTS) - 1) << 12) core (
      {host_oe, {6{@OPEN@}}, rst, selects[3:0], @OPEN@, e, rw, di, seen}, enable, level, );
endmodule

// T6963C or RA6963. All but cd are active low.
module vlcd_t6963c #(parameter MODULE = "240x128", OPTIONS = "") (
    input wire cd, wr, rd, ce, rst,
    inout wire [7:0] db
);
  @TIME@
  reg host_oe = 0;
  wire [7:0] enable, level, seen;
  vlcd_data data (db, enable, level, seen);
  vlcd_core #(MODULE, OPTIONS, 'hF01FF) core ({host_oe, {3{@OPEN@}}, ce, rd, wr, rst, {7{@OPEN@}}, cd, seen}, enable, level, );
endmodule

// A character module behind an I2C backpack, with the board's pull-ups.
module vlcd_i2c #(parameter MODULE = "16x2", OPTIONS = "") (
    inout wire scl, sda
);
  @TIME@
  wire pull_sda;
  pullup (scl);
  pullup (sda);
  assign sda = pull_sda ? 1'b0 : 1'bz;
  vlcd_core #(MODULE, OPTIONS, 'h600000) core ({1'b0, sda, scl, {21{@OPEN@}}}, , , pull_sda);
endmodule
