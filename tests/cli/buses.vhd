-- The hosts of buses.v, for GHDL.
library ieee;
use ieee.std_logic_1164.all;
use ieee.numeric_std.all;

entity buses is
  generic (FIGHT : boolean := false);
end entity;

architecture hosts of buses is
  signal rs, rw : std_logic := '0';
  signal strobe : std_logic_vector(0 to 5) := (others => '0');
  signal cs : std_logic_vector(1 downto 0) := "00";
  signal db : std_logic_vector(7 downto 0);
  signal scl, sda : std_logic := 'Z';
  constant FOUR : natural := 0;
  constant UPPER : natural := 1;
  constant LOWER : natural := 2;
  constant GRAPHIC : natural := 3;
  constant WR : natural := 4;
  constant RD : natural := 5;
begin
  a : entity work.vlcd_character generic map (OPTIONS => "--json 'four bits.json'", BITS => 4)
      port map (rs, rw, strobe(FOUR), db(7 downto 4));
  b : entity work.vlcd_character_dual generic map (OPTIONS => "--json dual.json")
      port map (rs, rw, strobe(UPPER), strobe(LOWER), db);
  c : entity work.vlcd_nt7108 generic map (OPTIONS => "--json nt7108.json --ram zero --dots nt7108.pbm")
      port map (di => rs, rw => rw, e => strobe(GRAPHIC), cs => cs, db => db);
  d : entity work.vlcd_t6963c generic map (OPTIONS => "--json t6963c.json --ram zero")
      port map (cd => rs, wr => not strobe(WR), rd => not strobe(RD), db => db);
  e : entity work.vlcd_i2c generic map (OPTIONS => "--json i2c.json") port map (scl, sda);

  process
    variable got, early : std_logic_vector(7 downto 0);
    variable acknowledged : std_logic;

    procedure cycle(line : natural; sel, read : std_logic; value : natural; stay : boolean := false) is
    begin
      rs <= sel;
      rw <= read;
      db <= (others => 'Z') when read = '1' and not stay else std_logic_vector(to_unsigned(value mod 256, 8));
      wait for 500 ns;
      strobe(line) <= '1';
      wait for 20 ns;
      early := db;
      wait for 980 ns;
      got := db;
      strobe(line) <= '0';
      wait for 1 us;
    end procedure;

    procedure put(line : natural; sel : std_logic; value : natural) is
    begin
      cycle(line, sel, '0', value);
      if line = FOUR then
        cycle(line, sel, '0', value * 16);
      end if;
      wait for 100 us;
    end procedure;

    procedure t6963c_put(command : std_logic; value : natural) is
    begin
      loop
        cycle(RD, '1', '1', 0);
        exit when got(1 downto 0) = "11";
      end loop;
      cycle(WR, command, '0', value);
    end procedure;

    procedure t6963c_set(command, value : natural) is
    begin
      t6963c_put('0', value);
      t6963c_put('0', 0);
      t6963c_put('1', command);
    end procedure;

    procedure i2c_byte(value : natural) is
      constant bits : unsigned(8 downto 0) := to_unsigned(2 * value + 1, 9);
    begin
      for n in bits'range loop
        sda <= 'Z' after 2 us when bits(n) = '1' else '0' after 2 us;
        scl <= 'Z' after 5 us, '0' after 10 us;
        wait for 9 us;
        acknowledged := not sda;
        wait for 1 us;
      end loop;
    end procedure;

    procedure i2c_nibble(sel, value : natural) is
    begin
      sda <= '0' after 5 us;
      scl <= '0' after 10 us;
      wait for 10 us;
      i2c_byte(16#4E#);
      i2c_byte(16 * value + 8 + sel);
      i2c_byte(16 * value + 12 + sel);
      i2c_byte(16 * value + 8 + sel);
      sda <= '0' after 2 us, 'Z' after 10 us;
      scl <= 'Z' after 5 us;
      wait for 10 us;
    end procedure;
  begin
    cycle(FOUR, '0', '0', 16#20#);
    wait for 100 us;
    for line in FOUR to LOWER loop
      put(line, '0', 16#28# + 16 * minimum(line, 1));
      put(line, '0', 16#0C#);
      put(line, '1', 65 + line);
    end loop;
    cycle(FOUR, '0', '1', 0);
    cycle(FOUR, '0', '1', 0);
    report "four: " & to_hstring(got(7 downto 4)) & "0";
    put(LOWER, '0', 16#80#);
    cycle(LOWER, '1', '1', 0);
    report "dual: " & to_hstring(got) & " after " & to_hstring(early);

    cs <= "11";
    put(GRAPHIC, '0', 16#3F#);
    put(GRAPHIC, '0', 16#B8#);
    cs <= "10";
    put(GRAPHIC, '0', 16#40#);
    put(GRAPHIC, '1', 16#05#);
    put(GRAPHIC, '0', 16#40#);
    cycle(GRAPHIC, '1', '1', 0);
    wait for 20 us;
    cycle(GRAPHIC, '1', '1', 0);
    report "nt7108: " & to_hstring(got);

    t6963c_set(16#40#, 0);
    t6963c_set(16#41#, 30);
    t6963c_set(16#24#, 0);
    t6963c_put('1', 16#80#);
    t6963c_put('1', 16#94#);
    t6963c_put('0', character'pos('T') - 32);
    t6963c_put('1', 16#C0#);

    i2c_nibble(0, 2);
    i2c_nibble(0, 2);
    i2c_nibble(0, 8);
    i2c_nibble(0, 0);
    i2c_nibble(0, 12);
    i2c_nibble(1, 4);
    i2c_nibble(1, 9);
    report "i2c: " & to_string(acknowledged);
    if FIGHT then
      cycle(UPPER, '0', '1', 16#80#, stay => true);
    end if;
    wait;
  end process;
end architecture;
