library ieee;
use ieee.std_logic_1164.all;

entity testbench is
  generic (BUG : natural := 0);
end entity;

architecture simulation of testbench is
  signal clk : std_logic := '0';
  signal rs, rw, e : std_logic;
  signal db : std_logic_vector(7 downto 0);
  signal done : boolean;
begin
  dut : entity work.controller generic map (BUG) port map (clk, rs, rw, e, db, done);
  lcd : entity work.vlcd_character generic map (MODULE => "16x2") port map (rs => rs, rw => rw, e => e, db => db);

  clk <= not clk after 10 ns when not done else clk;
end architecture;
