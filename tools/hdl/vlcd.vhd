-- vlcd's displays for GHDL, in VHDL-93 or 2008. LD_LIBRARY_PATH must name the folder with libvlcd-hdl.so.
-- MODULE is what `vlcd run -m` takes, and OPTIONS its other options.

package vlcd_foreign is
  subtype c_string is string(1 to 4096);
  function to_c(text : string) return c_string;
  impure function open_display(simulator, name, module, options : c_string; ports : integer) return integer;
  impure function step(number : integer; instant : time; high, unknown : integer) return integer;
  impure function drive_word(number, word : integer) return integer;
  attribute foreign of open_display : function is "VHPIDIRECT libvlcd-hdl.so vlcd_hdl_open";
  attribute foreign of step : function is "VHPIDIRECT libvlcd-hdl.so vlcd_hdl_step_fs";
  attribute foreign of drive_word : function is "VHPIDIRECT libvlcd-hdl.so vlcd_hdl_drive";
end package;

package body vlcd_foreign is
  function to_c(text : string) return c_string is
    variable result : c_string := (others => NUL);
  begin
    assert text'length < result'length report "vlcd: a generic is longer than 4095 characters" severity failure;
    result(1 to text'length) := text;
    return result;
  end function;

  -- The language asks for bodies. GHDL calls the library instead.
  impure function open_display(simulator, name, module, options : c_string; ports : integer) return integer is
  begin
    report "vlcd.vhd needs GHDL" severity failure;
    return 0;
  end function;
  impure function step(number : integer; instant : time; high, unknown : integer) return integer is
  begin
    return 0;
  end function;
  impure function drive_word(number, word : integer) return integer is
  begin
    return 0;
  end function;
end package body;

-- Bit n of each vector is pin n of vlcd.h.
library ieee;
use ieee.std_logic_1164.all;
use work.vlcd_foreign.all;
entity vlcd_core is
  generic (MODULE, OPTIONS : string; PORTS : integer);
  port (pins : in std_logic_vector(22 downto 0); drive : out std_logic_vector(22 downto 0) := (others => 'Z'));
end entity;

architecture model of vlcd_core is
  function has(word, pin : integer) return boolean is
  begin
    return word / 2 ** pin mod 2 = 1;
  end function;
begin
  process
    variable number, high, unknown, pause, driven, settling : integer;
  begin
    number := open_display(to_c("GHDL"), to_c(vlcd_core'path_name), to_c(MODULE), to_c(OPTIONS), PORTS);
    loop
      high := 0;
      unknown := 0;
      for pin in pins'range loop
        high := 2 * high + boolean'pos(to_x01z(pins(pin)) = '1' or to_x01z(pins(pin)) = 'X');
        unknown := 2 * unknown + boolean'pos(to_x01(pins(pin)) = 'X');
      end loop;
      pause := step(number, now, high, unknown);
      driven := drive_word(number, 0);
      high := drive_word(number, 1);
      settling := drive_word(number, 2);
      for pin in pins'range loop
        if not has(driven, pin) then
          drive(pin) <= 'Z';
        elsif has(settling, pin) then
          drive(pin) <= 'X';
        elsif has(high, pin) then
          drive(pin) <= '1';
        else
          drive(pin) <= '0';
        end if;
      end loop;
      if pause > 0 then
        wait on pins for pause * 1 ns;
      else
        wait on pins;
      end if;
    end loop;
  end process;
end architecture;

-- ST7066U or HD44780. With BITS = 4, db is DB7 to DB4.
library ieee;
use ieee.std_logic_1164.all;
entity vlcd_character is
  generic (MODULE : string := "16x2"; OPTIONS : string := ""; BITS : positive := 8);
  port (rs : in std_logic; rw : in std_logic := '0'; e : in std_logic;
        db : inout std_logic_vector(BITS - 1 downto 0));
end entity;

architecture model of vlcd_character is
  signal pins, drive : std_logic_vector(22 downto 0) := (others => 'Z');
begin
  core : entity work.vlcd_core generic map (MODULE, OPTIONS, 16#800# - 2 ** (8 - BITS)) port map (pins, drive);
  pins(10 downto 8) <= e & rw & rs;
  pins(7 downto 8 - BITS) <= db;
  db <= drive(7 downto 8 - BITS);
end architecture;

-- Two of them, as on a 40x4.
library ieee;
use ieee.std_logic_1164.all;
entity vlcd_character_dual is
  generic (MODULE : string := "40x4"; OPTIONS : string := ""; BITS : positive := 8);
  port (rs : in std_logic; rw : in std_logic := '0'; e1, e2 : in std_logic;
        db : inout std_logic_vector(BITS - 1 downto 0));
end entity;

architecture model of vlcd_character_dual is
  signal pins, drive : std_logic_vector(22 downto 0) := (others => 'Z');
begin
  core : entity work.vlcd_core generic map (MODULE, OPTIONS, 16#1000# - 2 ** (8 - BITS)) port map (pins, drive);
  pins(11 downto 8) <= e2 & e1 & rw & rs;
  pins(7 downto 8 - BITS) <= db;
  db <= drive(7 downto 8 - BITS);
end architecture;

-- NT7108 or KS0108. cs(0) is CS1. The module decides the selects' polarity; rst is active low.
library ieee;
use ieee.std_logic_1164.all;
entity vlcd_nt7108 is
  generic (MODULE : string := "ks0108:128x64"; OPTIONS : string := ""; SELECTS : positive := 2);
  port (di : in std_logic; rw : in std_logic := '0'; e : in std_logic;
        cs : in std_logic_vector(SELECTS - 1 downto 0); rst : in std_logic := '1';
        db : inout std_logic_vector(7 downto 0));
end entity;

architecture model of vlcd_nt7108 is
  signal pins, drive : std_logic_vector(22 downto 0) := (others => 'Z');
begin
  core : entity work.vlcd_core generic map (MODULE, OPTIONS, 16#107FF# + (2 ** SELECTS - 1) * 2 ** 12) port map (pins, drive);
  pins(10 downto 8) <= e & rw & di;
  pins(11 + SELECTS downto 12) <= cs;
  pins(16) <= rst;
  pins(7 downto 0) <= db;
  db <= drive(7 downto 0);
end architecture;

-- T6963C or RA6963. All but cd are active low.
library ieee;
use ieee.std_logic_1164.all;
entity vlcd_t6963c is
  generic (MODULE : string := "240x128"; OPTIONS : string := "");
  port (cd, wr : in std_logic; rd : in std_logic := '1'; ce : in std_logic := '0'; rst : in std_logic := '1';
        db : inout std_logic_vector(7 downto 0));
end entity;

architecture model of vlcd_t6963c is
  signal pins, drive : std_logic_vector(22 downto 0) := (others => 'Z');
begin
  core : entity work.vlcd_core generic map (MODULE, OPTIONS, 16#F01FF#) port map (pins, drive);
  pins(8) <= cd;
  pins(19 downto 16) <= ce & rd & wr & rst;
  pins(7 downto 0) <= db;
  db <= drive(7 downto 0);
end architecture;

-- A character module behind an I2C backpack, with the board's pull-ups.
library ieee;
use ieee.std_logic_1164.all;
entity vlcd_i2c is
  generic (MODULE : string := "16x2"; OPTIONS : string := "");
  port (scl, sda : inout std_logic := 'H');
end entity;

architecture model of vlcd_i2c is
  signal pins, drive : std_logic_vector(22 downto 0) := (others => 'Z');
begin
  core : entity work.vlcd_core generic map (MODULE, OPTIONS, 16#600000#) port map (pins, drive);
  pins(22 downto 21) <= sda & scl;
  scl <= 'H';
  sda <= '0' when drive(22) = '0' else 'H';
end architecture;
