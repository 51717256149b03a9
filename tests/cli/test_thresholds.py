"""The edges of the readers' and the diagnoses' rules: the least input that does, and the most that does not."""
import re
import zipfile

from PIL import Image

import stimulus
from stimulus import ROWS, four_bit, table, vcd
from support import Case, rules

PINS = ["RS", "E"] + [f"DB{bit}" for bit in range(8)]


class Readers(Case):
    def shows(self, content, *arguments, **options):
        report = self.report(self.write("t", content), *arguments, **options)
        self.assertEqual(report["screen"]["text"], ROWS)
        return report

    def test_decimal_buses_and_wide_ranges(self):
        for heading, form in [("Data [Dec]", "{}"), ("Data", "{:04}"), ("Data (unsigned)", "{}")]:
            self.shows(f"Time [s],RS,E,{heading}\n" + "".join(
                f"{time / 1e9:.9f},{state[0]},{state[1]},{form.format(sum(b << n for n, b in enumerate(state[2:])))}\n"
                for time, state in stimulus.eight_bit(PINS).states))
        out = self.vlcd("signals", self.write("t", "Time [s],E,port[23:12]\n0,0,0x1\n1,1,0x2\n")).out
        self.assertRegex(out, r" 12  port")

    def test_a_row_of_units_may_have_brackets_or_quotes(self):
        head, body = table(four_bit(), "Time", time=lambda ns: f"{ns / 1e6:.6f}").split("\n", 1)
        for unit in ("[ms]", "(ms)", '"ms"'):
            self.assertEqual(self.shows(f"{head}\n{unit},,,,,,\n{body}")["timing"]["pulse-width"]["worst_ns"], 2000)

    def test_a_gap_of_a_few_digits_steps_shows_no_sample_period(self):
        text = "Time [s],RS,E,DB4,DB5,DB6,DB7\n" + "".join(f"{ns / 1e9:.9f},0,{n % 2},0,0,0,0\n"
                                                           for n, ns in enumerate([0, 1001, 1004, 2238, 4001, 7002]))
        self.assertEqual(self.report(self.write("t", text), status=None)["input"]["resolution_ns"], 1)

    def test_a_piped_archive_longer_than_one_read(self):
        stimulus.session(self.folder / "t", four_bit(), unit=8, chunk=1 << 20, method=zipfile.ZIP_STORED)
        with zipfile.ZipFile(self.folder / "t", "a") as archive:
            archive.writestr("notes", bytes(400_000))
        self.assertEqual(self.report("-", input=(self.folder / "t").read_bytes())["screen"]["text"], ROWS)

    def test_a_shift_registers_signals_are_known_by_name(self):
        wave = stimulus.Wave(["spi_sclk", "MOSI", "Latch", "led"])
        for rs, byte, lone, wait in stimulus.traffic():
            for nibble in [byte >> 4] + [byte & 15] * (not lone):
                for port in (nibble | rs << 6 | enable for enable in (0, 16, 0)):
                    for bit in range(7, -1, -1):
                        wave.set(500, MOSI=port >> bit & 1, spi_sclk=0, Latch=0)
                        wave.set(500, spi_sclk=1)
                    wave.set(500, Latch=1)
            wave.set(wait)
        self.shows(vcd(wave), "--backpack", "74hc595")

    def test_three_strobes_show_the_nibble_phase_and_the_bus_width_can_be_stated(self):
        wave = four_bit([(1, 0x10, True, 60_000), (1, 0x41, False, 60_000)], pins=PINS)
        report = self.report(self.write("t", vcd(wave)), "--mid-run", "--bus-width", "4")
        self.assertEqual(report["screen"]["text"][0][0], "A")

    def test_an_expanders_pull_up_holds_an_input_high(self):
        for pull_ups, level in [(0x04, "1"), (0x08, "z")]:
            bus = stimulus.through_backpack(address=0x20, rs=1, e=2, data=(3, 4, 5, 6), always=0x80, mcp=True)
            bus.frame(0x20, [0x06, pull_ups])
            bus.frame(0x20, [0x00, 0x04])
            self.shows(vcd(bus), "--backpack", "adafruit", "--vcd", "r.vcd")
            code = re.search(r"(\S) E \$end", self.read("r.vcd"))[1]
            self.assertEqual(re.findall(rf"(?m)^(.){code}$", self.read("r.vcd"))[-1], level)


class Captures(Case):
    def signals(self, content):
        return self.vlcd("signals", self.write("t", content) if content else "t").out

    def test_a_buses_width_comes_from_its_range_or_its_padding(self):
        out = self.signals("Time [s],E,a[11:0],b [Hex],c [Hex]\n0,0,0x1,02,2\n1,1,0x2,0C,C\n")
        self.assertEqual(re.findall(r"(\d+)  [abc]", out), ["12", "8", "4"])

    def test_times_with_no_unit_are_remarked_on_and_a_broken_date_is_refused(self):
        self.assertIn("seconds are assumed",
                      self.vlcd("run", self.write("t", table(four_bit(), "Time")), "-m", "16x2").out)
        lines = table(four_bit(), "Time", time=lambda ns: f"2026-01-02T03:04:05.{ns:09}+01:00").splitlines(True)
        lines[90] = lines[90].replace("+01:00", "+01:00 sharp")
        self.refused("run", self.write("t", "".join(lines)), "-m", "16x2", saying="t:91")

    def test_a_period_is_rounded_up_and_a_session_ends_with_its_last_sample(self):
        stimulus.session(self.folder / "t", four_bit(), rate="3 Hz")
        self.assertEqual(self.report("t", status=None)["input"]["resolution_ns"], 333_333_333.334)
        wave = stimulus.Wave(["a"])
        wave.set(6000, a=1)
        stimulus.session(self.folder / "t", wave)
        self.assertRegex(self.signals(None), r" 1 +1  a\n")

    def test_dsview_from_version_2_with_64_channels(self):
        stimulus.dsview(self.folder / "d", four_bit())
        with zipfile.ZipFile(self.folder / "d") as old, zipfile.ZipFile(self.folder / "t", "w") as new:
            for name in old.namelist():
                new.writestr(name, old.read(name).replace(b"version = 3", b"version = 2\n[header]\nprobe64 = far"))
        self.assertEqual(self.report("t")["screen"]["text"], ROWS)
        self.assertNotIn("far", self.signals(None))

    def test_a_refused_byte_of_a_decoded_export_does_not_refuse_its_frame(self):
        rows = [(0x38, "NAK")] + [(nibble | 8 | enable, "ACK") for nibble in (0x30, 0x20) for enable in (0, 4, 0)]
        text = "Time [s],Packet ID,Address,Data,Read/Write,ACK/NAK\n" + "".join(
            f"{0.01 * n:.2f},0,0x27,0x{byte:02X},Write,{answer}\n" for n, (byte, answer) in enumerate(rows, 1))
        self.assertEqual(self.report(self.write("t", text))["input"]["strobes"], 2)

    def test_the_longest_scope(self):
        for length, status in [(4090, 0), (4100, 2)]:
            self.vlcd("signals", self.write("t", vcd(four_bit(), scope="s" * length)), status=status)


class Modules(Case):
    def test_a_t6963c_by_size_has_32_kb_and_dual_scan_beyond_128_rows(self):
        self.assertIn("single scan, 32 KB", self.vlcd("modules", "t6963c:128x128").out)
        self.assertIn("dual scan, 32 KB", self.vlcd("modules", "t6963c:256x160").out)

    def test_the_connector_ends_with_its_last_pin(self):
        self.assertRegex(self.vlcd("modules", "16x2").out, r"16 \S+ *\nDot size")


class Pictures(Case):
    def run_hello(self, *arguments):
        return self.vlcd("run", self.write("s", 'c 38 0C; d "Hello"'), "-m", "wh0802a", *arguments, status=None).out

    def test_a_stripped_picture_is_read_up_to_the_largest_scale_and_only_in_its_shape(self):
        self.run_hello("--png", "g.png", "--scale", "32")
        with Image.open(self.folder / "g.png") as image:
            plain = Image.frombytes("RGB", image.size, image.convert("RGB").tobytes())
        plain.save(self.folder / "g.png")
        self.assertIn("\nmatch: g.png", self.run_hello("--expect", "g.png"))
        plain.resize((701, 699)).save(self.folder / "g.png")
        self.assertIn("701", self.run_hello("--expect", "g.png"))

    def test_the_differences_legend(self):
        self.run_hello("--expect", self.write("g.pbm", "P1 40 16 " + "1" * 640), "--diff", "d.png")
        with Image.open(self.folder / "d.png") as image:
            width, pixels = image.width, list(image.convert("RGB").getdata())
        self.assertLessEqual({(0xF0, 0x18, 0x18), (0xE0, 0x20, 0xE8)}, set(pixels))
        self.assertEqual(min(at % width for at, pixel in enumerate(pixels) if pixel == (0xF0, 0xF0, 0xF0)), 16)

    def test_characters_may_not_overlap(self):
        module = ('{"controller": "ST7066U", "columns": 8, "rows": 1, "chips": [{"row_addresses": [0]}], '
                  '"char_pitch": %s}')
        self.vlcd("modules", self.write("m.json", module % [3, 5]))
        self.refused("modules", self.write("m.json", module % [2.9, 5]), saying="at least char_size")


class Diagnoses(Case):
    def test_one_spare_column_of_text_is_no_mismatch_but_two_are(self):
        for column, found in [(30, []), (31, ["area-mismatch"])]:
            script = (f"d 00 00; c 40; d 28 00; c 41; d 00 00; c 24 B0; d 00*320; c B2; d {column:02X} 00; c 24\n"
                      "d 21; c C0 80 94")
            self.assertEqual(rules(self.report(self.write("s", script), module="240x64")), found)

    def test_text_behind_a_glyph_of_seven_rows(self):
        for rows, found in [(7, ["address-in-cgram"]), (6, [])]:
            script = f"c 38 0C 40; d 0E*{rows} 41*{16 - rows}; c 80"
            self.assertEqual(rules(self.report(self.write("s", script))), found)

    def test_advice_stops_at_a_delay_of_50_ms(self):
        for gap, advised in [(50_000_000, True), (50_001_000, False)]:
            wave = four_bit([(rs, byte, lone, gap - 12_000) for rs, byte, lone, _ in stimulus.traffic()])
            self.assertEqual("pace" in self.report(self.write("t", vcd(wave))), advised)
