"""Names, maps, suggestions, backpacks, mid-run captures, and recordings that hold a chip's answers."""
import re

import stimulus
from stimulus import ROWS, four_bit, table, through_backpack, traffic, vcd
from support import Case, rules

WAVE = four_bit()


class Names(Case):
    def rows(self, content, *arguments):
        return self.report(self.write("t", content), *arguments)["screen"]["text"]

    def test_what_people_call_the_pins(self):
        for names in ["rs en d4 d5 d6 d7", "LCDRS LCDE LCDData0 LCDData1 LCDData2 LCDData3", "D/I ENABLE DATA[4] DATA[5] DATA[6] DATA[7]",
                      "lcd_a0_o o_lcd_e lcd_db4_io lcd_db5_io lcd_db6_io lcd_db7_io", "u0/lcd/cd u0/lcd/e u0/d[0] u0/d[1] u0/d[2] u0/d[3]"]:
            with self.subTest(names):
                self.assertEqual(self.rows(vcd(WAVE, names.split())), ROWS)

    def test_the_wiring_is_printed_and_can_be_pasted(self):
        wiring = re.search("Wiring: (.*)", self.vlcd("run", self.write("t", vcd(WAVE)), "-m", "16x2").out)[1]
        self.assertEqual(wiring, "RS=top.RS,RW=0,E=top.E,DB4=top.DB4,DB5=top.DB5,DB6=top.DB6,DB7=top.DB7")
        self.assertEqual(self.rows(vcd(WAVE), "--map", wiring), ROWS)

    def test_the_traffic_decides_between_two_candidates(self):
        self.assertEqual(self.rows(vcd(WAVE, ["RS", "EN", *WAVE.pins[2:]], header="$timescale 1ns $end $scope module top $end $var wire 1 z LCD_E $end $upscope $end\n")), ROWS)

    def test_a_port_and_its_wire_are_one_and_the_outer_counts(self):
        inner = "$scope module dut $end $var wire 1 z E $end $upscope $end\n"
        for arguments in ([], ["--map", "E=E"]):
            self.assertEqual(self.rows(re.sub(r'([01])"\n', r'\1"\n\1z\n', vcd(WAVE, extra=inner)), *arguments), ROWS)
        self.assertEqual(self.rows(vcd(WAVE, extra=inner).replace("#0\n", "#0\n0z\n")), ROWS)

    def test_a_designs_own_signals_do_not_compete(self):
        others = "$var wire 1 a clk $end $var wire 1 b en $end $var wire 8 c data $end\n"
        self.assertEqual(self.rows(vcd(WAVE, ["lcd_" + pin for pin in WAVE.pins], extra=others)), ROWS)

    def test_unnamed_channels_are_worked_out_from_the_traffic(self):
        shuffled = four_bit(pins=["DB6", "idle", "E", "DB4", "RS", "DB7", "DB5"])
        wide = stimulus.eight_bit(["E", "RS"] + [f"DB{n}" for n in range(7, -1, -1)])
        for wave, write, label in [(shuffled, vcd, "D{}"), (shuffled, table, "Channel {}"), (wide, table, "{}"), (through_backpack(), vcd, "D{}")]:
            with self.subTest(label=label, pins=wave.pins):
                content = write(wave, names=[label.format(n) for n in range(len(wave.pins))])
                self.assertEqual(self.rows(content), ROWS)

    def test_maps_tie_invert_slice_and_come_from_files(self):
        text = "$timescale 1ns $end $var wire 8 ! port [7:0] $end $enddefinitions $end\n" + "".join(
            f"#{time} b{sum(level << bit for bit, level in enumerate(state)) ^ 2:b} !\n" for time, state in WAVE.states)
        self.write("map", "# the board\r\nRS = port[0]   # one\r\nE=!port[1], RW=0\r\nDB=port[5:2]\r\n".encode("utf-16"))
        self.assertEqual(self.rows(text, "--map", "@map"), ROWS)
        for wiring, message in [("E=prot", "the nearest is \"port\""), ("E=port", "has 8 bits; pick one"), ("E=port[9]", "no bit 9"),
                                ("CS1=port[0]", "the 16x2 has no pin \"CS1\""), ("E", "expected PIN=SIGNAL"), ("E=0,EN=1", "mapped twice")]:
            self.refused("run", "t", "-m", "16x2", "--map", wiring, saying=["--map", message])


class Backpacks(Case):
    def run_bus(self, bus, *arguments, **options):
        return self.report(self.write("t", vcd(bus)), *arguments, **options)

    def test_every_board(self):
        low = (0, 1, 2, 3)
        for name, wiring in {"pcf8574": {"address": 0x3F}, "lcm1602": {"always": 0}, "mjkdz": {"rs": 6, "e": 4, "data": low, "always": 0},
                             "electrofun": {"rs": 4, "e": 6, "data": low, "always": 0},
                             "adafruit": {"rs": 1, "e": 2, "data": (3, 4, 5, 6), "always": 0x80, "mcp": True},
                             "widehk": {"rs": 4, "e": 7, "data": low, "always": 0x40, "mcp": True},
                             "elecfreaks": {"rs": 7, "e": 6, "data": (5, 4, 3, 2), "always": 2, "mcp": True}}.items():
            with self.subTest(name):
                report = self.run_bus(through_backpack(**wiring), "--backpack", name, "--png", f"{name}.png")
                self.assertEqual((report["screen"]["text"], rules(report)), (ROWS, []))
                self.assertEqual((self.folder / f"{name}.png").read_bytes(), (self.folder / "pcf8574.png").read_bytes())
        self.run_bus(through_backpack(always=0), "--png", "dark.png")
        self.assertNotEqual((self.folder / "dark.png").read_bytes(), (self.folder / "pcf8574.png").read_bytes())

    def test_other_devices_stretching_and_nacks(self):
        bus = stimulus.I2c()
        bus.frame(0x38, [0xAC, 0x33, 0x00] * 100)
        bus.frame(0x68, [0xFF, 0xFB])
        bus.frame(0x27, [], acknowledged=False)
        bus.stretch = 70_000
        report = self.run_bus(through_backpack(bus))
        self.assertEqual((report["screen"]["text"], rules(report)), (ROWS, ["i2c-nack"]))

    def test_two_displays_need_an_address(self):
        bus = through_backpack(through_backpack(), 0x26, transfers=traffic(["other", "one"]))
        self.refused("run", self.write("t", vcd(bus)), "-m", "16x2", saying="26 and 27; choose one with --i2c-address")
        self.assertEqual(self.run_bus(bus, "--i2c-address", "0x27")["screen"]["text"], ROWS)

    def test_a_read_through_the_expander_is_compared(self):
        for answer, found in [(0x4E, []), (0x5E, ["read-mismatch"])]:
            bus = through_backpack()
            for port in (answer, 0xFE):  # the status is 4F
                bus.frame(0x27, [0xFA, 0xFE])
                bus.frame(0x27, [port], read=True)
                bus.frame(0x27, [0xFA])
            self.assertEqual(rules(self.run_bus(bus)), found)

    def test_the_wrong_board_shows_boxes_and_is_told_so(self):  # rwaldron/johnny-five issue 887
        report = self.run_bus(through_backpack(), "--backpack", "mjkdz", status=None)
        self.assertEqual(report["screen"]["text"], [" " * 16] * 2)
        self.assertIn("try --backpack pcf8574", report["input"]["remarks"][0])


class MidRun(Case):
    def test_it_is_suggested_and_finds_the_nibble_phase(self):
        late = [(1, 0x20, True, 60_000), (1, 0x41, False, 60_000)] + list(traffic(init=False))
        for transfers in (late, late[1:]):
            self.write("t", vcd(four_bit(transfers)))
            self.assertIn("use --mid-run", self.vlcd("run", "t", "-m", "16x2", status=None).out)
            report = self.report("t", "--mid-run")
            self.assertEqual(report["screen"]["text"], ["Hello, world!░░░", "vlcd 0123456789░"])
            self.assertEqual(rules(report), ["unknown-address"])

    def test_the_gaps_alone_give_the_phase(self):
        self.write("t", vcd(four_bit([(1, 0x10, True, 60_000)] + [(1, ord(c), False, 60_000) for c in "gaps"])))
        self.assertEqual(self.report("t", "--mid-run")["screen"]["text"][0], "gaps" + "░" * 12)

    def test_behind_a_backpack(self):
        report = self.report(self.write("t", vcd(through_backpack(transfers=traffic(init=False)))), "--mid-run")
        self.assertEqual((report["screen"]["text"][0], rules(report)), ("Hello, world!░░░", []))


class RecordedAnswers(Case):
    def trace(self, *strobes):
        """Each strobe is (ns since the last, RS, R/W, DB)."""
        text, now = "$timescale 1ns $end $var wire 1 a RS $end $var wire 1 b RW $end $var wire 1 c E $end $var wire 8 d DB $end $enddefinitions $end #0 0c\n", 0
        for gap, rs, rw, *levels in [(10_000, 0, 0, 0x38), (100_000, 0, 0, 0x0C), *strobes]:
            now += gap
            bus = [f"b{level:08b} d" if isinstance(level, int) else f"b{level} d" for level in levels]
            text += f"#{now - 900} {rs}a {rw}b {bus[0]}\n#{now - 600} 1c\n#{now - 500} {bus[-1]}\n#{now} 0c\n"
        return self.write("t", text)

    def test_a_recorded_ready_ends_the_busy_time(self):
        for answer, status in [(0x00, 0), (0x80, 1), ("z", 1), ("x", 1)]:
            report = self.report(self.trace((100_000, 0, 0, 0x01), (100_000, 0, 1, "z", answer), (5000, 1, 0, 0x41)), status=status)
            self.assertEqual((report["screen"]["text"][0][0], rules(report)), ((" ", ["busy"] + ["no-answer"] * (answer != 0x80)) if status else ("A", [])))

    def test_recorded_data_is_compared_and_a_clash_is_contention(self):
        for levels, found in [(("z", 0x20), []), (("z", 0x21), ["read-mismatch"]), (("z",), []), ((0xFF, "xx1xxxxx"), ["bus-contention"])]:
            self.assertEqual(rules(self.report(self.trace((100_000, 0, 0, 0x80), (100_000, 1, 1, *levels)), status=None)), found)
