"""What is wrong with a trace or a simulation, rather than with a driver."""
import functools

import stimulus
from stimulus import ROWS, four_bit, table, vcd
from support import Case, rules

ICARUS = "$version Icarus Verilog $end $timescale 1ns $end\n"
START = [(0, 0, 0x38), (0, 0, 0x0C), (0, 0, 0x01)]


def dump(strobes, gap, header=ICARUS, hold=100):
    """Each strobe is (RS, R/W, DB); `gap` is in ticks."""
    text = header + "$var wire 1 a RS $end $var wire 1 b RW $end $var wire 1 c E $end $var wire 8 d DB $end\n"
    text += "$enddefinitions $end #0 0c\n"
    for n, (rs, rw, byte) in enumerate(strobes, 1):
        bits = byte if byte == "z" else f"{byte:b}"
        text += f"#{n * gap} {rs}a {rw}b b{bits} d\n#{n * gap + 200} 1c\n#{n * gap + 800} 0c\n"
        text += f"#{n * gap + 800 + hold} b0 d\n"
    return text


class Causes(Case):
    def found(self, text, *arguments, **options):
        report = self.report(self.write("t", text), *arguments, **options)
        return rules(report) + [note["rule"] for note in report["notes"]]

    def test_a_two_state_zero_is_no_answer_unless_something_answers(self):
        poll, write = (0, 1, 0), (1, 0, 0x41)
        self.assertEqual(self.found(dump([*START, poll, write], 100_000), status=1), ["busy", "no-answer"])
        self.assertEqual(self.found(dump([*START, poll, write, (0, 1, 1)], 100_000)), [])

    def test_polls_that_float(self):
        out = self.vlcd("run", self.write("t", dump([START[0]] + [(0, 1, "z")] * 9, 100_000)), "-m", "16x2").out
        self.assertIn("Nothing answered the 9 status reads", out)
        self.assertEqual(out.splitlines()[-1],
                         "PASS: 0 errors, 1 warning; the screen is blank: nothing answered the host's polls")

    def test_scaled_delays_are_guessed_only_in_a_simulation(self):
        self.assertIn("scaled-delays", self.found(dump(START, 2000), status=1))
        self.assertNotIn("scaled-delays", self.found(dump(START, 2000, "$timescale 1ns $end\n"), status=1))

    def test_a_design_gets_advice_in_its_own_terms(self):
        for header, advice in [(ICARUS, "on a later clock"), ("$timescale 1ns $end\n", "release the data afterwards")]:
            report = self.report(self.write("t", dump(START, 100_000, header, hold=0)), status=1)
            self.assertIn(advice, report["findings"][0]["message"])

    def test_a_strobe_line_that_is_open_or_stuck(self):
        text = dump(START, 100_000)
        for changed, saying in [(text.replace("1c", "0c"), "E was never high"),
                                (text.replace("0c", "1c"), "E went high and never fell"),
                                (text.replace("0c", "zc").replace("1c", "zc"), "E was undriven throughout"),
                                (text.replace("0c", "xc").replace("1c", "xc"), "E never had a known level")]:
            self.refused("run", self.write("t", changed), "-m", "16x2", saying="never strobed: " + saying)

    def test_i2c_with_no_display_lists_its_addresses(self):
        bus = stimulus.I2c()
        bus.frame(0x68, [0x00, 0x12])
        bus.frame(0x3C, [], acknowledged=False)
        self.refused("run", self.write("t", vcd(bus)), "-m", "16x2", saying="answer: 0x68. Not acknowledged: 0x3C.")

    def test_a_testbench_with_pull_ups_and_no_slave_proves_no_nack(self):
        bus = stimulus.I2c()
        bus.frame = functools.partial(bus.frame, acknowledged=False)
        self.write("t", vcd(stimulus.through_backpack(bus), header=ICARUS))
        self.assertEqual(self.report("t")["screen"]["text"], ROWS)
        self.refused("run", self.write("t", vcd(bus)), "-m", "16x2", saying="27 was not acknowledged")

    def test_units_that_are_not_believable(self):
        for unit, gap in [("1s", 2000), ("1ps", 1000)]:
            self.assertIn("time-unit", self.found(dump(START * 2, gap, f"$timescale {unit} $end\n"), status=None))
        self.refused("run", self.write("t", dump(START, 10**7, "$timescale 1s $end\n")), "-m", "16x2",
                     saying="--time-unit")

    def test_a_given_unit_beats_the_files(self):
        wave = four_bit()
        self.write("vcd", vcd(wave, header="$timescale 1s $end\n", ticks_per_ns=0.001))
        self.write("csv", table(wave, "Time [ms]", time=lambda ns: str(ns / 4000)))
        stimulus.session(self.folder / "sr", wave, rate="1 GHz")
        for trace, unit in [("vcd", "1us"), ("csv", "4us"), ("sr", "2us")]:
            report = self.report(trace, "--time-unit", unit)
            self.assertEqual((report["screen"]["text"], rules(report)), (ROWS, []))
            self.assertEqual(report["timing"]["pulse-width"]["worst_ns"], 2000)
