"""Corners of the readers, the map, the recorder and the goldens."""
import re

from PIL import Image

import stimulus
from stimulus import ROWS, four_bit, table, through_backpack, vcd
from support import SCRIPTS, Case, read_pbm

WAVE = four_bit()


class Details(Case):
    def test_a_recordings_busy_line_follows_the_chip(self):
        self.vlcd("run", self.write("s", "vlcd-script 1\nc 38; wait 1ms\n"), "-m", "16x2", "--vcd", "t")
        code, now, changes = re.search(r"(\S+) busy ", self.read("t"))[1], 0, []
        for word in self.read("t").split("$enddefinitions")[1].split():
            now = int(word[1:]) if word[0] == "#" else now
            changes += [now] * (word[1:] == code)
        self.assertEqual(changes[2] - changes[1], 37_000_000)

    def test_a_scripts_string_takes_rom_characters_and_cgram_slots_only(self):
        for module, text in [("16x2", "\u20ac"), ("16x2", "\u2088"), ("240x64", "\u2080")]:
            self.refused("run", self.write("s", f'vlcd-script 1\nd "{text}"\n'), "-m", module, saying="has no char")

    def test_a_title_with_a_number_is_no_script(self):
        self.assertEqual(self.report(self.write("t", "Data 123\n" + table(WAVE)))["screen"]["text"], ROWS)

    def test_a_packed_column_has_sixteen_channels(self):
        rows = "".join(f"{time / 1e9:.9f},0x{sum(level << bit for bit, level in enumerate(state)):X}\n"
                       for time, state in WAVE.states)
        self.assertIn("16 signals", self.vlcd("signals", self.write("t", "Time[s],Data[Hex]\n" + rows)).out)

    def test_a_map_says_what_is_wrong_with_a_target(self):
        self.write("t", vcd(WAVE, extra="$var wire 1 y bit [3] $end $var wire 2 z pair $end\n"))
        for wiring, saying in [("DB=RS", "has 1 bit,"), ("DB=pair", "has 2 bits,"), ("E=pear[0]", "has no signal")]:
            self.refused("run", "t", "-m", "16x2", "--map", wiring, saying=saying)
        self.assertEqual(self.report("t", "--map", "E=E")["screen"]["text"], ROWS)

    def test_a_printed_wiring_reads_back_whatever_the_names(self):
        text = table(WAVE, names=["z", "x", "!a", "b#", "@c", "y"])
        wiring = self.report(self.write("t", text))["input"]["wiring"]
        self.assertEqual(wiring, 'RS="z",RW=0,E=x,DB4="!a",DB5="b#",DB6="@c",DB7=y')
        self.assertEqual(self.report("t", "--map", wiring)["screen"]["text"], ROWS)

    def test_a_busier_device_outside_the_backpacks_range_is_passed_over(self):
        bus = stimulus.I2c()
        bus.frame(0x50, [4, 0] * 200)
        self.assertEqual(self.report(self.write("t", vcd(through_backpack(bus))))["screen"]["text"], ROWS)

    def test_pictures_from_other_tools(self):
        run = ["run", SCRIPTS / "hello.vlcd", "-m", "16x2"]
        self.vlcd(*run, "--dots", "a.pbm")
        dots = [dot == "1" for row in read_pbm(self.read("a.pbm")) for dot in row]
        for mode, dark, light in [("L", 150, 250), ("L", 5, 90), ("I;16", 2000, 60000), ("1", 0, 1)]:
            picture = Image.new(mode, (80, 16))
            picture.putdata([dark if dot else light for dot in dots])
            picture.save(self.folder / "g.png")
            self.vlcd(*run, "--expect", "g.png")
        self.refused(*run, "--expect", self.write("g.pbm", "P1 80 0 0"), saying="lacks its width")

    def test_a_chip_outside_the_panel_is_named(self):
        self.write("m.json", '{"extends": "wg12864a", "chips": [{"x": 0}, {"x": 128}]}')
        self.refused("modules", "m.json", saying="chip 2 lies outside")
