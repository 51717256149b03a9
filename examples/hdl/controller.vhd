-- Writes two rows to a 16x2 on an 8-bit bus, from a 50 MHz clock, and polls the busy flag before each byte.
-- With BUG = 1, RS drops in the very clock in which E falls.
library ieee;
use ieee.std_logic_1164.all;
use ieee.numeric_std.all;

entity controller is
  generic (BUG : natural := 0);
  port (clk : in std_logic; rs, rw, e : out std_logic := '0'; db : inout std_logic_vector(7 downto 0);
        done : out boolean);
end entity;

architecture rtl of controller is
  constant TEXT : string := "Polled, and not timed: 50 MHz OK";
  constant STEPS : natural := 38;
  constant RISE : natural := 5;
  constant FALL : natural := 35;
  constant PERIOD : natural := 70;

  -- RS and the byte
  function word(n : natural) return natural is
  begin
    case n is
      when 0 | 1 => return 16#038#;
      when 2 => return 16#00C#;
      when 3 => return 16#001#;
      when 4 => return 16#006#;
      when 21 => return 16#0C0#;
      when 5 to 20 => return 16#100# + character'pos(TEXT(n - 4));
      when others => return 16#100# + character'pos(TEXT(n - 5));
    end case;
  end function;

  signal step, count : natural := 0;
  signal ready : boolean := false;
  signal lines : std_logic_vector(9 downto 0) := (others => '0');  -- R/W, RS and the byte
begin
  rw <= lines(9);
  rs <= lines(8);
  db <= (others => 'Z') when lines(9) = '1' else lines(7 downto 0);
  done <= step = STEPS;

  process (clk)
  begin
    if rising_edge(clk) and step < STEPS then
      count <= (count + 1) mod (PERIOD + 1);
      if count = 0 and ready then
        lines <= std_logic_vector(to_unsigned(word(step), 10));
      elsif count = 0 then
        lines <= "1000000000";
      end if;
      if count = RISE then
        e <= '1';
      elsif count = FALL then
        e <= '0';
        if BUG = 1 then
          lines(8) <= '0';
        end if;
        ready <= lines(9) = '1' and db(7) = '0';
      elsif count = PERIOD and lines(9) = '0' then
        step <= step + 1;
      end if;
    end if;
  end process;
end architecture;
