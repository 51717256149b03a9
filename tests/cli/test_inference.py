"""Wirings that names alone do not settle."""
import gzip
import json
import subprocess

import stimulus
from stimulus import ROWS, four_bit, through_backpack, traffic
from support import SCRIPTS, VLCD, Case, rules

BYTES = stimulus.eight_bit(["E", "RS"] + [f"DB{n}" for n in range(8)])
DB = [f"DB{n}" for n in range(7, -1, -1)]


def changes(wave, *pins, delay=0):
    """The values of a signal made of these pins, the leftmost first; 0 and 1 stand for themselves."""
    return [(time + delay, "".join(str(dict(zip(wave.pins, state)).get(pin, pin)) for pin in pins))
            for time, state in wave.states]


def clock(period, count=3000):
    return [(n * period // 2, str(n % 2)) for n in range(count)]


def dump(signals):
    """Takes full names and their changes."""
    text, events = "$timescale 1ns $end\n", []
    for code, (name, values) in enumerate(signals.items()):
        *scopes, leaf = name.split(".")
        text += "".join(f"$scope module {scope} $end " for scope in scopes)
        text += f"$var wire {len(values[0][1])} s{code} {leaf} $end" + " $upscope $end" * len(scopes) + "\n"
        events += [(time, f"b{value} s{code}") for time, value in values]
    return text + "$enddefinitions $end\n" + "".join(f"#{time} {value}\n" for time, value in sorted(events))


def display(scope, wave=BYTES, names=("rs", "e", "db"), delay=0):
    data = [pin for pin in DB if pin in wave.pins]
    return {f"{scope}.{name}": changes(wave, *pins, delay=delay) for name, pins in zip(names, (["RS"], ["E"], data))}


class NoModule(Case):
    def assumed(self, trace, *arguments, **options):
        report = json.loads(self.vlcd("run", trace, "--json", "-", *arguments, **options).out)
        self.assertIn(report["module"] + " is assumed", report["input"]["remarks"][-1])
        return report["module"]

    def test_the_family_and_the_size_are_worked_out(self):
        layers = "reset; d 00 00; c 42; d %02X 00; c 43 98; d %s; c 24; d FF; c C0"
        for module, script in [
            ("16x2", 'c 38 0C C0; d "sixteen columns."'), ("20x2", 'c 38 0C; d "seventeen columns"'),
            ("20x4", 'c 38 0C D4; d "four"'), ("16x4", 'c 38 0C 90; d "3"; c D0; d "4"'), ("40x2", "c 38 0C A7; d 41"),
            ("40x4", "c 38 0C; d 41"), ("ks0108:128x64", "select 1; c 3F B8 40; d FF"),
            ("wg12864b", "select all; c 3F B8 40; d FF"), ("192x64", "select 3; c 3F B8 40; d FF"),
            ("t6963c:240x64", layers % (30, "00 07")), ("t6963c:160x128", layers % (20, "00 07")),
        ]:
            with self.subTest(module):
                self.vlcd("run", self.write("s", f"vlcd-script 1\n{script}\n"), "-m", module, "--vcd", "t")
                self.assertEqual(self.assumed("t"), module)

    def test_from_a_pipe_or_a_map(self):
        text = stimulus.vcd(through_backpack(), ["a", "b"]).encode()
        self.assertEqual(self.assumed("-", "--map", "SCL=a,SDA=b", input=text), "16x2")

    def test_goldens_and_scripts_need_a_module(self):
        self.refused("run", self.write("t", dump(display("tb"))), "--expect", "g.txt", saying="a golden needs one")
        self.refused("run", SCRIPTS / "hello.vlcd", saying="name one with -m")


class Inference(Case):
    def wired(self, signals, *arguments, rows=ROWS, **options):
        report = self.report(self.write("t", dump(signals)), *arguments, **options)
        self.assertEqual((report["screen"]["text"], rules(report)), (rows, []))
        return report["input"]

    def test_the_outermost_full_set_beats_a_name(self):
        wiring = self.wired({**display("tb.lcd", names=("lcd_rs", "lcd_e", "lcd_data")), **display("tb")})["wiring"]
        self.assertEqual(wiring, "RS=tb.rs,RW=0,E=tb.e,DB=tb.db")

    def test_an_initialisation_beats_the_outermost_set(self):
        text_only = four_bit(list(traffic(init=False)))
        wiring = self.wired({**display("tb", text_only, ("rs", "enable", "data")), **display("tb.dut")})["wiring"]
        self.assertEqual(wiring, "RS=tb.dut.rs,RW=0,E=tb.dut.e,DB=tb.dut.db")

    def test_an_early_burst_inside_the_design_is_not_the_display(self):
        burst = {name: [(time // 1000, value) for time, value in values]
                 for name, values in display("tb", names=("lcd_rs", "lcd_enable", "lcd_data")).items()}
        self.assertIn("E=tb.pads.e,", self.wired({**burst, **display("tb.pads", delay=50_000_000)})["wiring"])

    def test_two_displays_stop_the_run_and_the_offer_is_safe_to_paste(self):
        scope = "a'$(touch${IFS}owned)`id`,\"#" + "x" * 900
        self.write("t", dump({**display(scope), **display("other", four_bit(list(traffic(["two", ""]))))}))
        offer = self.refused("run", "t", "-m", "16x2", saying="E could be").splitlines()[-1]
        out = self.call("sh", "-c", f'"$0" run t -m 16x2 --text - {offer}', VLCD).out
        self.assertEqual((out.splitlines(), (self.folder / "owned").exists()), (ROWS, False))

    def test_connectors_and_vectors_are_worked_out_and_clocks_are_not_offered(self):
        clocks = {"tb.clk": clock(20), "tb.tick": clock(1000)}
        for signals, wiring in [
            ({"tb.JA": changes(BYTES, *DB), "tb.JB": changes(BYTES, "E", 0, "RS")},
             "RS=tb.JB[0],RW=0,E=tb.JB[2],DB=tb.JA"),
            (display("tb", four_bit(), ("lcd_rs", "lcd_e", "sf_d")), "RS=tb.lcd_rs,RW=0,E=tb.lcd_e,DB=tb.sf_d"),
            ({**display("tb", four_bit(), ("lcd_rs", "lcd_e", "sf_d")), "tb.d": [(0, "0000")]}, "DB=tb.sf_d"),
            ({"tb.gpio": changes(four_bit(), 1, "DB4", "DB5", "E", "DB7", "DB6", 0, "RS")},
             "RS=tb.gpio[0],RW=0,E=tb.gpio[4],DB4=tb.gpio[6],DB5=tb.gpio[5],DB6=tb.gpio[2],DB7=tb.gpio[3]"),
            ({"tb.p": changes(through_backpack(), "SDA", "SCL")}, "SCL=tb.p[0],SDA=tb.p[1] to a pcf8574"),
        ]:
            with self.subTest(wiring):
                facts = self.wired({**clocks, **signals})
                self.assertIn(wiring, facts["wiring"])
                self.assertIn("worked out from the traffic", facts["remarks"][0])
        message = self.refused("run", self.write("t", dump(clocks)), "-m", "16x2", saying="E=?")
        self.assertNotIn("tb.", message.splitlines()[-1])

    def test_an_unnamed_or_oddly_named_rw_is_found(self):
        wave = stimulus.Wave(["E", "RS", "RW", *DB])
        for rs, byte in [(0, 0x38), (0, 0x0C), (0, 0x06), (0, 0x80)] + [(1, ord(c)) for c in "polled"]:
            for levels, value in [({"RS": rs, "RW": 0}, byte), ({"RS": 0, "RW": 1}, 0x80)]:
                wave.set(100_000, **levels, **{f"DB{n}": value >> n & 1 for n in range(8)})
                wave.set(1000, E=1)
                wave.set(1000, E=0)
        for signals in [{**display("tb", wave), "tb.lcd_wr": changes(wave, "RW")},
                        {"tb.port": changes(wave, "RW", "E", "RS", *DB)}]:
            self.assertNotIn("RW=0", self.wired(signals, rows=["polled" + " " * 10, " " * 16])["wiring"])

    def test_i2c_at_the_top_beats_the_parallel_bus_inside(self):
        bus = through_backpack()
        facts = self.wired({"tb.scl": changes(bus, "SCL"), "tb.sda": changes(bus, "SDA"), **display("tb.lcd")})
        self.assertIn("backpack", facts["wiring"])

    def test_a_pipe_is_listened_to_and_then_read_again(self):
        text = dump({"tb.tick": clock(100, 60_000), "tb.port": changes(BYTES, "E", "RS", *DB)}).encode()
        for content in (text, gzip.compress(text)):
            self.assertEqual(self.report("-", input=content)["screen"]["text"], ROWS)

    def test_a_pin_that_moves_and_is_unused_is_named(self):
        others = {"tb.e2": clock(1000), "tb.cs1": [(0, "0")], "tb.state": clock(1000), "tb.rst": clock(1000, 2)}
        self.assertEqual(self.wired({**display("tb"), **others})["remarks"],
                         ["tb.e2 moves and looks like E2, but is not used; this module has no such pin"])

    def test_a_graphic_modules_data_bus_is_worked_out(self):
        for script, module in [("stripes", "wg12864a"), ("text", "wg160128b")]:
            self.vlcd("run", SCRIPTS / f"{script}.vlcd", "-m", module, "--vcd", "t", "--dots", "a.pbm")
            renamed = self.read("t").replace(" DB", " gpio")
            done = subprocess.run([VLCD, "run", "-", "-m", module, "--expect", "a.pbm", "--json", "-"],
                                  input=renamed.encode(), cwd=self.folder, capture_output=True)
            self.assertEqual(done.returncode, 0, done.stderr)
            self.assertIn("DB7=lcd.gpio7", json.loads(done.stdout)["input"]["wiring"])
