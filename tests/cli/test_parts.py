"""--all-parts, and the advice on delays that are longer than any part needs."""
import xml.etree.ElementTree as xml

import stimulus
from support import SCRIPTS, Case


def paced(wait, clear=2_200_000):
    return [(rs, byte, lone, clear if byte == 1 else max(pause, wait) if pause > 60_000 else wait)
            for rs, byte, lone, pause in stimulus.traffic()]


def failing(report):
    return {(part["controller"], part["vdd"], part["osc"], part["rule"]) for part in report["parts"]
            if part["result"] == "fail"}


class Parts(Case):
    def trace(self, *arguments, width=2000, **options):
        return self.write("t.vcd", stimulus.vcd(stimulus.four_bit(paced(*arguments, **options), width=width)))

    def test_each_verdict_is_that_of_a_run_on_that_part(self):
        trace = self.trace(60_000, clear=2_000_000, width=200)
        self.report(trace)
        report = self.report("-", "--all-parts", input=self.read(trace).encode(), status=1)
        self.assertEqual((len(report["parts"]), report["result"]), (24, "fail"))
        for part in report["parts"]:
            alone = self.report(trace, "--set", f"controller={part['controller']}", "--set", f"vdd={part['vdd']}",
                                "--osc", part["osc"], status=None)
            self.assertEqual(part["result"], alone["result"], part)
        self.assertLessEqual({("ST7066U", 5, "slow", "busy"), ("HD44780U", 5, "typ", "pulse-width")}, failing(report))

    def test_only_confirmed_limits_fail(self):
        report = self.report(self.trace(60_000, width=455), "--all-parts")
        self.assertEqual({(part["controller"], part["vdd"], part["rule"]) for part in report["parts"] if part["rule"]},
                         {("ST7066U", 3.3, "pulse-width")})
        script = self.write("s", "pace off; timing gap=8us; c 3F B8 40; d 00*8")
        report = self.report(script, "--all-parts", module="wg12864a")
        self.assertEqual([part["rule"] for part in report["parts"][:3]], ["busy", "busy", None])
        self.assertIn(("NT7108", 5, "slow", "busy"),
                      failing(self.report(script, "--all-parts", "--set", "fosc=580kHz", module="wg12864a", status=1)))
        self.report(self.trace(60_000, clear=2_000_000), "--all-parts", "--allow", "busy")

    def test_a_backpack_a_crystal_and_a_script_that_paces_itself(self):
        self.write("i.vcd", stimulus.vcd(stimulus.through_backpack()))
        self.assertEqual(failing(self.report("i.vcd", "--all-parts")), set())
        self.report("-", "--all-parts", input=(SCRIPTS / "hello.vlcd").read_bytes())
        parts = self.report(SCRIPTS / "text.vlcd", "--all-parts", module="wg160128b")["parts"]
        self.assertEqual([(part["controller"], part["osc"]) for part in parts], [("T6963C", "typ"), ("RA6963", "typ")])

    def test_every_report_has_the_table(self):
        out = self.vlcd("run", self.trace(60_000, clear=2_000_000), "-m", "16x2", "--all-parts", "--junit", "r.xml",
                        "--html", "r.html", status=1).out
        self.assertRegex(out, r"slow clock +typ clock +fast clock\nST7066U at 5 V +FAIL: busy +pass +pass\n")
        self.assertIn("16 of 24 parts pass", out.splitlines()[-1])
        failed = [case.get("name") for case in xml.parse(self.folder / "r.xml").iter("testcase") if len(case)
                  and case[0].tag == "failure"]
        self.assertEqual((len(failed), failed[0]), (8, "ST7066U at 5 V, slow clock"))
        self.assertEqual(self.read("r.html").count(">FAIL: busy"), 8)
        self.write("suite.json", '{"tests": [{"trace": "t.vcd", "module": "16x2", "all-parts": true}]}')
        self.vlcd("test", "suite.json", status=1)

    def test_long_delays_get_advice_and_others_none(self):
        pace = self.report(self.trace(2_000_000))["pace"]
        self.assertEqual((pace["gap_ns"], round(pace["needed_ns"]), pace["factor"]), (2_012_000, 53_779, 37))
        self.assertIn("37 times as fast", " ".join(self.vlcd("run", "t.vcd", "-m", "16x2").out.split()))
        for wait in (60_000, 150_000, 200_000_000):
            self.assertNotIn("pace", self.report(self.trace(wait)))
        self.assertNotIn("pace", self.report(self.write("i.vcd", stimulus.vcd(stimulus.through_backpack()))))
        self.assertNotIn("pace", self.report(self.write("s", "c 38 0C\n" + "wait 2ms; s ?; d 41\n" * 9)))
