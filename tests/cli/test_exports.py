"""Exports as analyzers really write them: radixes, sample counts, decoded I2C, sessions and missing data."""
import gzip
import random
import re
import struct
import zipfile

import stimulus
from analyzers import sal
from stimulus import ROWS
from support import Case, rules

PINS = ["RS", "E"] + [f"DB{bit}" for bit in range(8)]
SAMPLES = [(word & 1, word >> 1 & 1, word >> 2) for word in stimulus.eight_bit(PINS).samples(2000)]
WAVE = stimulus.four_bit()


def frames():
    """(seconds, bytes) for a PCF8574, at 100 us a byte."""
    now = 0.05
    for rs, byte, lone, wait in stimulus.traffic():
        for nibble in [byte & 0xF0] + [byte << 4 & 0xF0] * (not lone):
            yield now, [nibble | rs | 8, nibble | rs | 12, nibble | rs | 8]
            now += 0.0005
        now += wait / 1e9


class Export(Case):
    def shows(self, content, *arguments, found=(), **options):
        report = self.report("t" if content is None else self.write("t", content), *arguments, **options)
        self.assertEqual((report["screen"]["text"], rules(report)), (ROWS, list(found)))
        return report

    def refuses(self, content, *arguments, saying):
        self.refused("run", "t" if content is None else self.write("t", content), "-m", "16x2", *arguments,
                     saying=saying)


class Radixes(Export):
    def table(self, heading, form):
        return f"Sample,RS,E,{heading}\n" + "".join(f"{n},{rs},{e},{form.format(byte)}\n"
                                                    for n, (rs, e, byte) in enumerate(SAMPLES))

    def test_from_the_heading_a_prefix_or_the_digits(self):
        for heading, form in [("DB[7:0]", "{:02x}"), ("DB[7:0]", "{:08b}"), ("DB[7:0]", "{}"), ("Data", "{:X}"),
                              ("Data", "h{:02X}"), ("Data", "0b{:08b}"), ("Data", "{:08b}"), ("Data [Bin]", "{:b}"),
                              ("Data (oct)", "{:o}"), ("Data", "{:03}"), ("Data", "{}.0")]:
            with self.subTest(heading + form):
                self.shows(self.table(heading, form), "--resolution", "2us")

    def test_a_doubtful_one_is_refused_only_if_it_is_wired(self):
        rows = "\n0,0,0,38,38\n0.001,0,1,38,38\n0.002,0,0,80,80\n"
        self.refuses("Time [s],RS,E,DB[7:0],other" + rows, saying=["t:2: column 4", "[Hex]"])
        for radix, meaning in [("Hex", "Function Set: 8-bit"), ("Dec", "Function Set: 4-bit")]:
            out = self.vlcd("decode", self.write("t", f"Time [s],RS,E,DB[7:0] [{radix}],other" + rows), "-m",
                            "16x2").out
            self.assertIn(meaning, out)


class FpgaAnalyzers(Export):
    HEAD = "Sample in Buffer,Sample in Window,TRIGGER,top/lcd_rs_OBUF,top/lcd_e,top/lcd_data[7:0],wide[127:0]\n"

    def ila(self, form, radix="", window=10**9):
        return self.HEAD + radix + "".join(f"{n},{n % window},0,{rs},{e},{form.format(byte)},{'f' * 32}\n"
                                           for n, (rs, e, byte) in enumerate(SAMPLES))

    def test_vivado(self):
        for form, radix in [("{:02x}", ""), ("{:08b}", ""),
                            ("{:02}", "Radix - UNSIGNED,UNSIGNED,UNSIGNED,HEX,HEX,UNSIGNED,HEX\n")]:
            self.shows(self.ila(form, radix), "--resolution", "2us")
        self.refuses(None, saying="--resolution")
        with zipfile.ZipFile(self.folder / "t", "w", zipfile.ZIP_DEFLATED) as archive:
            archive.writestr("waveform.csv", self.ila("{:02x}"))
        self.shows(None, "--resolution", "2us")
        self.shows(self.ila("{:02x}", window=len(SAMPLES) - 5), "--resolution", "2us", found=["trace-gap"])

    def test_vivados_vcd_counts_samples(self):
        marks = "".join(f"$var reg 1 {name[1]} {name} $end\n" for name in ("_TRIGGER", "_WINDOW", "_GAP"))
        text = stimulus.vcd(WAVE, header="$version Vivado $end $timescale 1ps $end\n", ticks_per_ns=1 / 2000,
                            extra=marks)
        self.refuses(text, saying="--resolution")
        self.assertEqual(self.shows(None, "--resolution", "2us")["timing"]["pulse-width"]["worst_ns"], 2000)

    def test_signaltap_and_gao(self):
        def export(step):
            bits = ", ".join(f"lcd:u|lcd_data[{bit}]" for bit in range(7, -1, -1))
            return (f"Groups:\nlcd:u|lcd_data[7:0] =, {bits}, ,\n\nData:\n"
                    f"time unit: us, lcd:u|lcd_rs, lcd:u|lcd_e, lcd:u|lcd_data[7:0], {bits},\n0{', X' * 11}, \n" +
                    "".join(f"{n * step}, {rs}, {e}, {byte:02X}, {', '.join(f'{byte:08b}')},\n"
                            for n, (rs, e, byte) in enumerate(SAMPLES, 1)))
        self.refuses(export(1), saying="--resolution")
        for step, arguments in [(1, ["--resolution", "2us"]), (2, []), (10, ["--time-unit", "200ns"])]:
            self.assertEqual(self.shows(export(step), *arguments)["input"]["resolution_ns"], 2000)

    def test_scanastudio_and_pymtl(self):
        text = stimulus.table(WAVE, "Times", ";", lambda ns: f"{ns // 10**6}.{ns // 1000 % 1000:03} {ns % 1000:03} ms",
                              [f"CH{n} {pin}" for n, pin in enumerate(WAVE.pins, 7)])
        self.assertEqual(self.shows(text)["input"]["resolution_ns"], 2000)
        self.shows(stimulus.table(stimulus.eight_bit(PINS), names=["CH8 RS", "CH9 E"] +
                                  [f"CH{10 + n} D{n}" for n in range(8)]))
        head, body = stimulus.vcd(WAVE).split("$enddefinitions $end\n")
        lines = [line if line[0] == "#" else f"b0b{line[0]} {line[1]}" for line in body.splitlines()]
        self.shows(head + "$enddefinitions $end\n" + "\n".join(lines) + "\n")


class LongTimestamps(Export):
    def test_every_length_and_a_carry_into_the_upper_digits(self):
        for digits in range(8, 18):
            wave = stimulus.four_bit()
            start = 10 ** digits - 5_000_000_123 % 10 ** digits
            text = stimulus.vcd(wave, header="$timescale 1ps $end\n", ticks_per_ns=1000)
            text = re.sub(r"(?m)^#(\d+)$", lambda match: f"#{int(match[1]) + start}", text)
            fast, plain = self.shows(text), self.shows(text.replace("\n", " \n"))
            self.assertEqual(fast["timing"], plain["timing"])
        lines = text.splitlines(True)
        at = next(n for n in range(100, 200) if lines[n][0] == "#")
        self.refuses("".join(lines[:at] + [lines[at][:-3] + "x0\n"] + lines[at + 1:]), saying=f"t:{at + 1}:")


class DecodedI2c(Export):
    def test_logic_2s_table(self):
        text = 'name,type,start_time,duration,"data","ack","address","read"\n'
        for now, data in frames():
            text += f'"I2C","start",{now:.7f},1e-06,,,,\n"I2C","address",{now:.7f},8.5e-05,,true,0x27,false\n'
            text += "".join(f'"I2C","data",{now + n / 1e4:.7f},8.5e-05,0x{byte:02X},true,,\n' for n,
                            byte in enumerate(data, 1))
        self.assertEqual(self.shows(text)["timing"]["pulse-width"]["worst_ns"], 100_000)
        self.refuses(text.replace("true,0x27", "false,0x27"), saying="27 was not acknowledged")

    def test_analyzer_exports_with_either_kind_of_address(self):
        for address, form in [("0x27", "0x{:02X}"), ("0x4E", "0x{:02X}"), ("39", "{}"), ("N (0x4E)", "'?' (0x{:02X})"),
                              ("0b  0010  0111", "0b  {:08b}")]:
            self.shows("Time [s],Packet ID,Address,Data,Read/Write,ACK/NAK\n" +
                       "".join(f"{now + n / 1e4:.7f},{packet},{address},{form.format(byte)},Write,ACK\n"
                               for packet, (now, data) in enumerate(frames()) for n, byte in enumerate(data)))
        self.shows("Time[s],Packet ID,Address,Read/Write,Data\n" +
                   "".join(f"{now:.7f},{packet},0x27,Write,{' '.join(map(hex, data))}\n" for packet,
                           (now, data) in enumerate(frames())))
        self.refuses("Time [s],Packet ID,Address,Data,Read/Write,ACK/NAK\n0.1,0,N,8,Write,ACK\n",
                     saying=["t:2", "hexadecimal"])

    def test_ftrace_proves_only_a_wait_that_is_far_too_short(self):
        def log(shrink):
            return "# tracer: nop\n" + "".join(
                f"lcd-1 [000] .... {100 + now - shrink * (n > 9):.6f}: i2c_write: i2c-1 #0 a=027 "
                f"f=0000 l=3 [{bytes(data).hex('-')}]\n"
                f"lcd-1 [000] .... {100.0004 + now - shrink * (n > 9):.6f}: i2c_result: i2c-1 n=1 ret=1\n"
                for n, (now, data) in enumerate(frames()))
        self.shows(log(0))
        self.assertNotIn("busy", rules(self.report(self.write("t", log(0.0013)))))
        self.assertIn("busy", rules(self.report(self.write("t", log(0.0022)), status=1)))

    def test_sigroks_own_output(self):
        stimulus.session(self.folder / "s.sr", stimulus.through_backpack())
        decode = ["sigrok-cli", "-i", "s.sr", "-P", "i2c:scl=SCL:sda=SDA"]
        report = self.shows(self.call(*decode, status=None).out)
        self.assertIn("no times", report["input"]["remarks"][0])
        report = self.shows(self.call(*decode, "--protocol-decoder-samplenum", status=None).out, "--resolution", "2us")
        self.assertAlmostEqual(report["timing"]["pulse-width"]["worst_ns"], 90_000, delta=4000)


class Sessions(Export):
    def test_both_versions_with_names_rate_and_trigger(self):
        for version in (1, 2):
            sal(self.folder / "t", WAVE, version)
            self.assertEqual(self.shows(None)["input"]["resolution_ns"], 2000)
        sal(self.folder / "t", WAVE, meta={"digitalTriggerTime": 0.001, "timeManager": {"t0": {"type": "trigger"}}})
        self.assertEqual(self.shows(None)["input"]["end_ns"], WAVE.now + 2000 - 1_000_000)

    def test_lengths_are_checked(self):
        for options, words in [({"version": 3}, "versions 1 and 2"), ({"damage": lambda body: body[:-1]}, "cut off"),
                               ({"damage": lambda body: body[:-1] + bytes([body[-1] ^ 1])}, "do not add up")]:
            sal(self.folder / "t", WAVE, **options)
            self.refuses(None, saying=["member digital-", words, "Export Raw Data"])


class MissingData(Export):
    def test_gaps_are_reported_where_they_are(self):
        sal(self.folder / "t", WAVE, skip=700)
        finding, = self.shows(None, found=["trace-gap"])["findings"]
        self.assertEqual((finding["first_ns"], finding["message"][:32]),
                         (1_400_000, "The trace has no data for 1.4 ms"))
        lines = stimulus.table(WAVE).splitlines(True)
        self.shows("".join(lines[:5] + ["0.001,X,X,X,X,X,X\n", "0.002,0,0,1,1,0,0\n"] + lines[5:]), found=["trace-gap"])
        self.shows("".join(lines + ["1.0,X,X,X,X,X,X\n"]))

    def test_a_lost_chunk_is_named(self):
        stimulus.session(self.folder / "s.sr", WAVE)
        with zipfile.ZipFile(self.folder / "s.sr") as whole, zipfile.ZipFile(self.folder / "t", "w") as damaged:
            for name in set(whole.namelist()) - {"logic-1-3"}:
                damaged.writestr(name, whole.read(name))
        self.refuses(None, saying="logic-1-3: is missing")

    def test_gzip_members(self):
        text = stimulus.vcd(WAVE).encode()
        self.shows(gzip.compress(text) + bytes(100))
        self.shows(gzip.compress(text) + b"\x1f\x8c" + gzip.compress(b"#99999999\n")[2:], found=["trace-cut"])
        for before in range(1, 12):  # the second header lies across the end of a read of 128 KiB
            filler = b"$comment " + b"x" * ((1 << 17) - before - 15) + b" $end\n"
            extra = len(gzip.compress(filler, 0)) - len(filler)
            self.shows(gzip.compress(filler.replace(b"x" * extra, b"", 1), 0) + gzip.compress(text))

    def test_dsview_between_cursors_saleae_without_chunks_and_sigroks_escapes(self):
        stimulus.dsview(self.folder / "d", WAVE, block=1 << 20)
        with zipfile.ZipFile(self.folder / "d") as whole, zipfile.ZipFile(self.folder / "t", "w") as part:
            for name in whole.namelist():
                part.writestr(name,
                              whole.read(name).replace(b"total samples = ", b"total blocks = 1\ntotal samples = 9"))
        self.shows(None)
        stimulus.session(self.folder / "t", stimulus.four_bit(pins=WAVE.pins + ["\\sa\\\\b\\tc"]))
        self.assertIn(" a\\b c\n", self.vlcd("signals", "t").out)
        stimulus.saleae(self.folder / "e", WAVE, version=1)
        self.write("e/digital_9.bin", b"<SALEAE>" + struct.pack("<iiQ", 1, 0, 0))
        self.assertEqual(self.report("e")["screen"]["text"], ROWS)

    def test_an_estimated_period_is_never_too_short(self):
        generator = random.Random(1)
        for hertz in [7e6, 18e6, 13.56e6, 33e6, 72e6, 84e6, 150e6] * 2:
            samples = [0]
            for _ in range(generator.choice([12, 200])):
                samples.append(samples[-1] + generator.choice([3, 4, 37, 1000 + generator.randrange(50)]))
            text = "Time [s],RS,E,DB4,DB5,DB6,DB7\n" + "".join(f"{sample / hertz:.9f},0,{n % 2},0,0,0,0\n"
                                                               for n, sample in enumerate(samples))
            period = self.report(self.write("t", text), status=None)["input"]["resolution_ns"]
            self.assertTrue(0.999 <= period * hertz / 1e9 < 4.5, (hertz, period))
        late = stimulus.four_bit()
        late.states, late.now = [(time + 5e12, state) for time, state in late.states], late.now + 5e12
        stimulus.saleae(self.folder / "e", late)
        self.assertEqual(self.report("e")["input"]["resolution_ns"], 2000)

    def test_what_is_not_read_is_refused_by_name(self):
        for content, words in [(b"\x7f\x01\n\x01\nData save2", ".logicdata"),
                               ("Time [s],Value\n0.1,0x38\n0.2,0x0C\n", "decoded"),
                               ("Time [s], Analyzer Name, Decoded Protocol Result\n0.1,I2C,Setup\n",
                                "Logic 1's export"),
                               ("Id,Time[ns],1:I2C: Address/Data\n1,5.00,Start\n", "DSView"),
                               ('name,type,start_time,duration,"mosi"\n"SPI","result",0.1,1e-6,0x00\n',
                                "Logic 2's table"),
                               ("x-axis,1,2\nsecond,Volt,Volt\n0,4.93,0.02\n1e-3,0.03,4.9\n", "analog"),
                               ("Model,TBS\nTIME,CH1,CH2\n-1e-3,4.93,0.02\n0,0.03,4.9\n", "analog")]:
            self.refuses(content, saying=words)
