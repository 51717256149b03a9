"""Writes the fuzzers' seeds, all from this project's own files: seeds.py VLCD FOLDER"""
import gzip
import pathlib
import random
import shutil
import subprocess
import sys
import tempfile
import zipfile

ROOT = pathlib.Path(__file__).resolve().parents[2]
sys.path.insert(0, str(ROOT / "tests/cli"))
import analyzers  # noqa: E402
import stimulus  # noqa: E402


def seeds(vlcd, scratch):
    short = list(stimulus.traffic(["Hi", "!"]))
    wave = stimulus.four_bit([(rs, byte, lone, 60_000) for rs, byte, lone, _ in short])
    plain = stimulus.vcd(wave)
    yield "vcd", plain
    yield "vcd", gzip.compress(plain.encode())
    yield "vcd", plain.encode("utf-16")
    yield "vcd", stimulus.vcd(wave, [f"D{n}" for n in range(6)], "$comment Acquisition with 6/8 channels at 8 MHz $end $timescale 100 fs $end\n")
    yield "vcd", stimulus.vcd(stimulus.through_backpack(transfers=short[:2]))
    yield "vcd", (ROOT / "tests/cli/dialects.vcd").read_bytes()
    yield "csv", stimulus.table(wave)
    yield "csv", "Title\n\n" + stimulus.table(wave, '"Time [ms]"', ";", lambda ns: f"{ns / 1e6:.4f}".replace(".", ","))
    yield "csv", stimulus.table(wave, "Time", "\t", lambda ns: f"2026-01-02T03:04:05.{ns:09}+01:00")
    yield "csv", "; libsigrok 0.5\n; Channels (6/8): RS, E, D4, D5, D6, D7\n; Samplerate: 1 MHz\nlogic,logic,logic,logic,logic,logic\n" + "0,1,1,1,0,0\n0,0,1,1,0,0\n" * 4 + "0,0,1,1,0,0\n" * 5
    yield "csv", "#Raw Data\n#Sample rate: 2e+06Hz\n\nTime (s),Data\n-1e-6,12\n0,14\n1e-6,0x0C\n"
    yield "csv", "Sample,RS,E,DB[7:0]\n0,0,0,56\n5,0,1,X\n9,0,0,56\n11,X,X,X\n"
    for name, write, head, member in [("sigrok", stimulus.session, "metadata", "logic-1-1"), ("dsview", stimulus.dsview, "header", "L-2/0")]:
        write(scratch / name, wave)
        yield name, (scratch / name).read_bytes()
        with zipfile.ZipFile(scratch / name) as archive:
            yield name, archive.read(head) + b"\0" + archive.read(member)
    for version in (0, 1):
        stimulus.saleae(scratch / "export", wave, version)
        yield "saleae", b"".join((scratch / f"export/digital_{n}.bin").read_bytes() for n in range(3))
    for version in (1, 2):
        analyzers.sal(scratch / "sal", wave, version, {"digitalTriggerTime": 0.001, "timeManager": {"t0": {"type": "trigger"}}})
        yield "sal", (scratch / "sal").read_bytes()
        with zipfile.ZipFile(scratch / "sal") as archive:
            yield "sal", archive.read("meta.json") + b"\0" + archive.read("digital-2.bin")
    for text in (plain, (ROOT / "tests/cli/dialects.vcd").read_text()):
        (scratch / "t.vcd").write_text(text)
        for packing in ("--fastpack", "--fourpack", "--zlibpack", "--compress"):
            subprocess.run(["vcd2fst", packing, "t.vcd", "t.fst"], cwd=scratch, check=True, capture_output=True)
            yield "fst", (scratch / "t.fst").read_bytes()
    yield from (("i2c", text) for text in analyzers.DECODED_I2C)
    yield "csv", "Sample in Buffer,Sample in Window,TRIGGER,rs,e,data[7:0]\nRadix - UNSIGNED,UNSIGNED,UNSIGNED,HEX,HEX,HEX\n0,0,0,0,1,38\n1,1,1,0,0,38\n"
    yield "csv", "Groups:\nd[1:0] =, d[1], d[0], ,\n\nData:\ntime unit: us, rs, e, d[1:0], d[1], d[0],\n0, X, X, X, X, X,\n2, 0, 1, 2, 1, 0,\n"
    yield from (("script", path.read_bytes()) for path in ROOT.glob("examples/scripts/*.vlcd"))
    yield "script", 'select 1 2; reset; pace off; bus auto; timing width=1ns gap=0\npin E=1 DB=z; r 41 ? 00/80; s; n 3; dn 4; at 9 ms\nd "a\\x01" 00*3; expect 1 "a"\n'
    yield "map", "RS=rs, E=a.e # comment\nDB=data[7:0],RW=0\nCS1=!b.e,CS2=\"d[1]\"\n"
    yield "map", "DB=up\nSCL=scl,SDA=~sda,WR=a.e,E1=d[0],E2=z\n"
    yield from (("module", path.read_bytes()) for path in ROOT.glob("modules/*.json"))
    yield "module", '{"extends":"240x64","dual_scan":true,"scan_columns":80,"font_width":5,"oscillator":"4MHz","vdd":3.3,"timing":{"data-hold":"1ns"}}'
    yield "module", '{"extends":"wg12864a","fosc":"500kHz","duty":48,"fs":"low"}'
    yield "font", (ROOT / "fonts/cyrillic.font").read_bytes()[:900]
    yield from (("board", path.read_bytes()) for path in ROOT.glob("boards/*.json"))
    yield "board", (ROOT / "docs/boards.md").read_text().split("```json")[1].split("```")[0]
    yield "board", ('{"module_at": "0x8000-0x80FF", "supply": 3.3, "set": {"vdd": 3}, "inputs": {"x": null, "pad": '
                    '{"type": "matrix", "rows": [2], "columns": [3, 4], "keys": [["a", null]]}}}')
    yield from (("operation", path.read_bytes()) for path in ROOT.glob("examples/menu/*.vlcd"))
    yield "operation", 'turn knob -2; hold up; release up; pin PB5=z 3=1; analog A1=1V; at 1s; screenshot a.txt\n'
    yield "suite", (ROOT / "examples/suite.json").read_bytes()
    for option in ("--text", "--dots", "--png"):
        yield "golden", subprocess.run([vlcd, "run", "-", "-m", "wh0802a", "-q", "--scale", "2", option, "-"], check=True,
                                       input=b'c 38 0C; d "Hi"', capture_output=True).stdout
    yield "golden", b"P4 40 16\n" + bytes(80)
    yield from (("pins", bytes([n, n // 4]) + random.Random(n).randbytes(300)) for n in range(64))
    shutil.copytree(ROOT / "examples/avr", scratch / "avr")
    subprocess.run(["make", "-s", "-f", "avr/Makefile", "backpack.elf"], cwd=scratch, check=True)
    subprocess.run("avr-strip backpack.elf && avr-objcopy -O ihex backpack.elf backpack.hex", shell=True, cwd=scratch, check=True)
    yield from (("firmware", (scratch / name).read_bytes()) for name in ("backpack.elf", "backpack.hex"))


if __name__ == "__main__":
    with tempfile.TemporaryDirectory() as folder:
        for number, (target, content) in enumerate(seeds(sys.argv[1], pathlib.Path(folder))):
            corpus = pathlib.Path(sys.argv[2], target)
            corpus.mkdir(parents=True, exist_ok=True)
            content = content if isinstance(content, bytes) else content.encode()
            for padding in range(4):  # the length picks how a target reads it
                (corpus / f"seed-{number}-{padding}").write_bytes(content + b"\n" * padding)
