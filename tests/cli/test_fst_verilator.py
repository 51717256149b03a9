"""Verilator's FST against its VCD, apart from the others because it is slow to build."""
import shutil

from test_fst import BENCH, Twins


class Verilator(Twins):
    def test_verilator(self):
        self.write("tb.v", BENCH.replace("EXTRA", ""))
        for name, option in [("t.vcd", "--trace"), ("t.fst", "--trace-fst")]:
            self.call("verilator", "--binary", "--timing", "-j", "2", option, f'-DFILE="{name}"', "tb.v",
                      "-MAKEFLAGS", "OPT_FAST=-O0 OPT_GLOBAL=-O0")
            self.call("obj_dir/Vtb")
            shutil.rmtree(self.folder / "obj_dir")
        self.assertEqual(self.same("t.fst", "t.vcd")["screen"]["text"][0], "ABCDEFGHIJKLMNOP")
