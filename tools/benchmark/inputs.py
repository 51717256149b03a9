"""Makes the benchmark's traces. Each shows the same two rows of text on a 16x2 module with an 8-bit bus."""
import itertools
import random
import zipfile
from collections.abc import Iterator
from pathlib import Path

ROWS = ["Benchmark screen", "0123456789 vlcd!"]
PINS = [f"DB{bit}" for bit in range(8)] + ["RS", "RW", "E"]
RS, E = 1 << 8, 1 << 10


def words(writes: int) -> Iterator[int]:
    """The levels of RS and DB for each write: an initialisation, random text, then the rows."""
    rng = random.Random(1)
    rows = [0x80, *(RS | ord(c) for c in ROWS[0]), 0xC0, *(RS | ord(c) for c in ROWS[1])]
    filler = itertools.cycle([RS | rng.randrange(0x20, 0x100) for _ in range(4099)])
    return itertools.chain([0x38, 0x38, 0x0C, 0x06], itertools.islice(filler, writes - 4 - len(rows)), rows)


def identifier(number: int) -> str:
    return chr(33 + number % 94) + (identifier(number // 94 - 1) if number >= 94 else "")


def changes(names: list[str]) -> list[str]:
    """For every 9-bit word, the text that sets those of its lines that are marked in the upper 9 bits."""
    return ["".join(f"{key >> bit & 1}{names[bit]}\n" for bit in range(9) if key >> (9 + bit) & 1)
            for key in range(1 << 18)]


def write_vcd(path: Path, writes: int, period_ns: int = 60_000, width_ns: int = 500) -> None:
    """Single-bit signals only."""
    names = [identifier(n) for n in range(len(PINS))]
    table, strobe = changes(names), names[10]
    with path.open("w") as out:
        out.write("$timescale 1ns $end\n$scope module lcd $end\n")
        out.writelines(f"$var wire 1 {name} {pin} $end\n" for name, pin in zip(names, PINS))
        out.write("$upscope $end\n$enddefinitions $end\n#0\n" + "".join(f"0{name}\n" for name in names))
        last = 0
        for count, word in enumerate(words(writes), 1):
            time = count * period_ns
            out.write(f"#{time}\n{table[(word ^ last) << 9 | word]}#{time + 200}\n1{strobe}\n"
                      f"#{time + 200 + width_ns}\n0{strobe}\n")
            last = word


def write_hdl_dump(path: Path, writes: int) -> None:
    """1000 signals: the LCD's 11, and 989 of a design that is clocked throughout, a quarter of them vectors."""
    rng = random.Random(2)
    widths = [rng.choice([8, 16, 32]) if n % 4 == 0 else 1 for n in range(989)]
    names = [identifier(n) for n in range(989, 1000)]

    def clock_edge() -> str:
        chosen = sorted(rng.sample(range(989), 24))
        return "".join(f"b{rng.getrandbits(widths[n]):b} {identifier(n)}\n" if widths[n] > 1
                       else f"{rng.getrandbits(1)}{identifier(n)}\n" for n in chosen)

    noise, table = itertools.cycle([clock_edge() for _ in range(20_011)]), changes(names)
    with path.open("w") as out:
        out.write("$timescale 1ps $end\n$scope module top $end\n")
        out.writelines(f"$var wire {width} {identifier(n)} net{n}x $end\n" for n, width in enumerate(widths))
        out.writelines(f"$var wire 1 {name} lcd_{pin.lower()} $end\n" for name, pin in zip(names, PINS))
        out.write("$upscope $end\n$enddefinitions $end\n#0\n" + "".join(f"0{name}\n" for name in names))
        last = 0
        for count, word in enumerate(words(writes), 1):
            lcd = [table[(word ^ last) << 9 | word], f"1{names[10]}\n", f"0{names[10]}\n"] + [""] * 57
            out.writelines(f"#{(count * 60 + tick) * 1_000_000}\n{lcd[tick]}{next(noise)}" for tick in range(60))
            last = word


def samples(word: int, length: int) -> list[int]:
    """One write, spread over `length` samples."""
    quarter = length // 4
    return [word] * quarter + [word | E] * quarter + [word] * (length - 2 * quarter)


def write_session(path: Path, writes: int, length: int, rate: str) -> None:
    """A sigrok session with 16-bit samples, in chunks of 4 MiB as sigrok writes them."""
    cache: dict[int, bytes] = {}
    data = bytearray()
    for word in words(writes):
        if word not in cache:
            cache[word] = b"".join(value.to_bytes(2, "little") * len(list(run))
                                   for value, run in itertools.groupby(samples(word, length)))
        data += cache[word]
    probes = "".join(f"probe{n + 1}={pin}\n" for n, pin in enumerate(PINS))
    with zipfile.ZipFile(path, "w", zipfile.ZIP_DEFLATED) as archive:
        archive.writestr("version", "2")
        archive.writestr("metadata", "[global]\nsigrok version=0.5.2\n\n[device 1]\ncapturefile=logic-1\n"
                         f"total probes=11\nsamplerate={rate}\ntotal analog=0\n{probes}unitsize=2\n")
        for number, start in enumerate(range(0, len(data), 4 << 20), 1):
            archive.writestr(f"logic-1-{number}", bytes(data[start:start + (4 << 20)]))


def write_csv(path: Path, writes: int, length: int, rate: str) -> None:
    """One row per sample, the form of CSV that sigrok reads too."""
    rows = [",".join(str(value >> bit & 1) for bit in range(11)) + "\n" for value in range(1 << 11)]
    with path.open("w") as out:
        out.write(f"; Samplerate: {rate}\n{','.join(PINS)}\n")
        for word in words(writes):
            out.writelines(rows[value] for value in samples(word, length))
