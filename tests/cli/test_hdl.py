"""Co-simulation in Icarus, Verilator and GHDL, from an installed tree."""
import json
import os
import pathlib
import shutil

from support import ROOT, VLCD, Case, read_pbm, rules

ROWS = ["Polled, and not ", "timed: 50 MHz OK"]


def faults(report):
    return [(f["rule"], f["count"], f["first_ns"]) for f in report["findings"] if f["severity"] != "note"]


class Installed(Case):
    def setUp(self):
        super().setUp()
        self.call("cmake", "--install", pathlib.Path(VLCD).parents[1], "--prefix", "usr")
        self.environment = {**os.environ, "PKG_CONFIG_PATH": str(next(self.folder.rglob("vlcd.pc")).parent)}
        self.hdl = self.call("pkg-config", "--variable=hdldir", "vlcd", env=self.environment).out.strip()

    def loaded(self, name):
        return json.loads(self.read(name))


class Examples(Installed):
    def check(self, simulator):
        shutil.copytree(self.folder / "usr/share/vlcd/examples/hdl", self.folder, dirs_exist_ok=True)
        for bug in (0, 1):
            out = self.call("make", "-s", simulator, f"BUG={bug}", "PLUSARGS=+vlcd-json=r.json +vlcd-expect=screen.txt",
                            env=self.environment, status=2 * bug)
            report = self.loaded("r.json")
            self.assertEqual(report["screen"]["text"], ROWS)
            self.assertEqual([fault[:2] for fault in faults(report)], [("address-hold", 32)] * bug)
            self.assertEqual(faults(self.report("dump.vcd", status=bug)), faults(report))
            self.assertEqual(report["input"]["format"].split()[0].lower(), simulator)
            self.assertIn("│Polled, and not │", out.out)
        self.assertIn("Error 1", out.err)
        self.assertRegex(out.out, r"vlcd: testbench.lcd at 1\.7\d+ ms: error: address-hold: ")

    def test_icarus(self):
        self.check("icarus")

    def test_verilator(self):
        self.check("verilator")

    def test_ghdl(self):
        self.check("ghdl")


class Buses(Installed):
    def check(self, run, fight, early):
        out = self.call(*run, env=self.environment).out.lower()
        for answer in ["four: 10", f"dual: 43 after {early}", "nt7108: 05", "i2c: 1"]:
            self.assertIn(answer, out)
        for name, text in [("four bits", "A"), ("dual", "BC"), ("nt7108", ""), ("t6963c", "T"), ("i2c", "I")]:
            report = self.loaded(name + ".json")
            self.assertEqual("".join(report["screen"]["text"]).replace(" ", ""), text)
            self.assertLessEqual({fault[0] for fault in faults(report)}, {"unwritten-ram"})
        dots = "".join(read_pbm(self.read("nt7108.pbm")))
        self.assertEqual([at for at, dot in enumerate(dots) if dot == "1"], [64, 2 * 128 + 64])
        for argument in fight:
            self.call(*run, argument, env=self.environment, status=1)
            self.assertIn("bus-contention", rules(self.loaded("dual.json")))

    def test_icarus(self):
        self.call("iverilog", "-Wall", "-Wno-timescale", "-s", "buses", ROOT / "tests/cli/buses.v",
                  f"{self.hdl}/vlcd.v")
        self.check(["vvp", "-M", self.hdl, "-m", "vlcd", "a.out"], ["+fight"], "xx")

    def test_verilator(self):
        shutil.copy(ROOT / "tests/cli/buses.v", self.folder)
        self.call("verilator", "--binary", "--timing", "-j", "2", "--top-module", "buses", "buses.v",
                  f"{self.hdl}/vlcd.sv", f"{self.hdl}/libvlcd-hdl.so")
        self.check(["obj_dir/Vbuses"], ["+fight", "+hidden"], "bc")

    def test_ghdl(self):
        self.environment["LD_LIBRARY_PATH"] = self.hdl
        self.call("ghdl", "-a", "--std=08", f"{self.hdl}/vlcd.vhd", ROOT / "tests/cli/buses.vhd", env=self.environment)
        self.check(["ghdl", "--elab-run", "--std=08", "buses"], ["-gFIGHT=true"], "xx")


class Misuse(Installed):
    def simulate(self, parameters, *plusargs, timescale="`timescale 1ns/1ns\n", copies=1):
        displays = "".join(f"vlcd_character #({parameters}) lcd{n} (1'b0, 1'b0, 1'b0, db);" for n in range(copies))
        self.write("t.v", f"{timescale}module t; wire [7:0] db; {displays} initial #9 $finish; endmodule\n")
        self.call("iverilog", "-s", "t", "t.v", f"{self.hdl}/vlcd.v")
        return self.call("vvp", "-M", self.hdl, "-m", "vlcd", "a.out", *plusargs, status=2).err

    def test_each_is_named_and_gives_status_2(self):
        self.write("r.xml", "green")
        self.assertIn("t.lcd0: osc: expected", self.simulate('"16x2"', "+vlcd-osc=warm", "+vlcd-junit=r.xml"))
        self.assertIn("<error", self.read("r.xml"))
        self.assertIn("t.lcd0: wg12864a needs vlcd_nt7108 with SELECTS = 2", self.simulate('"wg12864a"'))
        self.assertIn("not closed", self.simulate('"16x2", "--png \'a b"'))
        self.assertIn("`timescale", self.simulate('"16x2"', timescale=""))
        self.assertIn("same.png", self.simulate('"16x2"', "+vlcd-png=same.png", copies=2))
        self.assertIn("never", self.simulate('"16x2"'))
