"""FST files, against the VCD twins that the same programs write."""
import stimulus
from support import Case, rules

PACKINGS = [[], ["--fastpack"], ["--fourpack"], ["--zlibpack"], ["--compress"], ["--fourpack", "--compress"]]
BENCH = """`timescale 1ns/1ns
module tb;
  reg clk = 0;
  real level = 0;
  wire rs, e;
  wire [7:0] db;
  integer n;
  reg [8:0] word = 0;
  reg strobe = 0;
  assign {rs, db} = word;
  assign e = strobe;
  always #7000 begin clk = !clk; level = level + 0.5; end
  initial begin
    $dumpfile(`FILE);
    $dumpvars;
    for (n = 0; n < 30; n = n + 1) begin
      #100000 word = n < 2 ? 9'h38 : n == 2 ? 9'h0C : 9'h13E + n[8:0];
      #100 strobe = 1;
      #(n == 9 ? 100 : 500) strobe = 0;
      EXTRA
    end
    #100000 $finish;
  end
endmodule
"""


class Twins(Case):
    def same(self, fst, vcd, status=1):
        ours, theirs = (self.report(name, status=status) for name in (fst, vcd))
        self.assertEqual(ours["input"]["format"], "FST")
        for key in ("screen", "timing"):
            self.assertEqual(ours[key], theirs[key])
        self.assertEqual(*([(f["rule"], f["count"], f["first_ns"]) for f in r["findings"]] for r in (ours, theirs)))
        return ours


class Writers(Twins):
    def icarus(self, extra=""):
        self.write("tb.v", BENCH.replace("EXTRA", extra))
        for name, options in [("t.vcd", []), ("t.fst", ["-fst"]), ("s.fst", ["-fst-space"])]:
            self.call("iverilog", f'-DFILE="{name}"', "tb.v")
            self.call("vvp", "a.out", *options)

    def test_icarus(self):
        self.icarus()
        for name in ("t.fst", "s.fst"):
            report = self.same(name, "t.vcd")
            self.assertEqual((report["screen"]["text"][0], rules(report)), ("ABCDEFGHIJKLMNOP", ["pulse-width"]))
        self.icarus("if (n == 20) $dumpoff; if (n == 22) $dumpon;")
        self.assertIn("trace-gap", rules(self.same("t.fst", "t.vcd")))

    def test_ghdl(self):
        self.write("tb.vhd", """library ieee; use ieee.std_logic_1164.all; use ieee.numeric_std.all;
            entity tb is end; architecture a of tb is
              signal rs, e : std_logic := 'L'; signal db : std_logic_vector(7 downto 0);
            begin process begin
              for n in 0 to 9 loop
                db <= std_logic_vector(to_unsigned(62 + n, 8));
                if n < 2 then db <= x"38"; elsif n = 2 then db <= x"0C"; else rs <= 'H'; end if;
                e <= '1' after 100 ns, '0' after 700 ns; wait for 100 us;
              end loop; wait; end process; end;""")
        self.call("ghdl", "-a", "tb.vhd")
        self.call("ghdl", "--elab-run", "tb", "--vcd=t.vcd", "--fst=t.fst")
        self.assertEqual(self.same("t.fst", "t.vcd", 0)["screen"]["text"][0].strip(), "ABCDEFG")

    def test_every_packing_a_pipe_and_a_cut(self):
        rows = [stimulus.ROWS[0][::-1]] * 2
        many = [transfer for _ in range(300) for transfer in stimulus.traffic(rows, init=False)]
        self.write("t.vcd",
                   stimulus.vcd(stimulus.four_bit([*stimulus.traffic(), *many, *stimulus.traffic(init=False)])))
        for packing in PACKINGS:
            self.call("vcd2fst", *packing, "t.vcd", "t.fst")
            self.same("t.fst", "t.vcd", 0)
            content = (self.folder / "t.fst").read_bytes()
            self.assertEqual(self.report("-", input=content)["screen"], self.report("t.vcd")["screen"])
            self.refused("run", self.write("cut.fst", content[:len(content) // 2]), "-m", "16x2", saying="cut.fst")

    def test_a_few_signals_behind_many(self):
        head, body = stimulus.vcd(stimulus.four_bit()).split("$enddefinitions $end\n#0\n")
        others = "".join(f"$var wire 1 n{n} net{n}x $end\n" for n in range(300))
        self.write("t.vcd", head.replace("$var", others + "$var", 1) + "$enddefinitions $end\n#0\n" +
                   "".join(f"{n % 2}n{n}\n" for n in range(300)) + body)
        self.call("vcd2fst", "t.vcd", "t.fst")
        self.assertEqual(self.same("t.fst", "t.vcd", 0)["screen"]["text"], stimulus.ROWS)

    def test_the_signals_are_those_of_the_vcd(self):
        self.icarus()
        self.assertEqual(*(sorted(self.vlcd("signals", name).out.splitlines()[:-1]) for name in ("t.fst", "t.vcd")))
