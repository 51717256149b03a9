"""Bus traffic written from the datasheets, and the file formats that analyzers save it in. Times are in ns."""
import struct
import zipfile

ROWS = ["Hello, world!   ", "vlcd 0123456789 "]
NIBBLE_PINS = ["RS", "E", "DB4", "DB5", "DB6", "DB7"]


class Wave:
    def __init__(self, pins, level=0):
        self.pins = list(pins)
        self.now = 0
        self.states = [(0, [level] * len(self.pins))]

    def set(self, after, **levels):
        self.now += after
        state = [levels.get(pin, old) for pin, old in zip(self.pins, self.states[-1][1])]
        if self.states[-1][0] == self.now:
            self.states.pop()
        if not self.states or state != self.states[-1][1]:
            self.states.append((self.now, state))

    def samples(self, period):
        """One word per sample, pin 0 in bit 0."""
        ends = [time for time, _ in self.states[1:]] + [self.now + period]
        for (time, state), end in zip(self.states, ends):
            yield from [sum(level << bit for bit, level in enumerate(state))] * (end // period - time // period)


def traffic(rows=ROWS, init=True):
    """(RS, byte, is a lone nibble, wait afterwards)"""
    if init:
        yield from [(0, 0x30, True, 4_200_000), (0, 0x30, True, 200_000), (0, 0x30, True, 60_000), (0, 0x20, True, 60_000)]
        yield from [(0, 0x28, False, 60_000), (0, 0x0C, False, 60_000), (0, 0x01, False, 2_200_000)]
    for address, row in zip([0x80, 0xC0], rows):
        yield 0, address, False, 60_000
        yield from [(1, ord(character), False, 60_000) for character in row.rstrip()]


def four_bit(transfers=None, pins=NIBBLE_PINS, width=2000):
    wave = Wave(pins)
    wave.set(10_000)
    for rs, byte, lone, wait in transfers or traffic():
        for nibble in [byte >> 4] + [byte & 15] * (not lone):
            wave.set(2000, RS=rs, **{f"DB{4 + bit}": nibble >> bit & 1 for bit in range(4)})
            wave.set(2000, E=1)
            wave.set(width, E=0)
        wave.set(wait)
    return wave


def eight_bit(pins):
    wave = Wave(pins)
    start = [(0, code, False, 5_000_000) for code in (0x38, 0x38, 0x38, 0x0C, 0x06, 0x01)]
    for rs, byte, _, wait in start + list(traffic(init=False)):
        wave.set(2000, RS=rs, **{f"DB{bit}": byte >> bit & 1 for bit in range(8)})
        wave.set(2000, E=1)
        wave.set(2000, E=0)
        wave.set(wait)
    return wave


class I2c(Wave):
    def __init__(self):
        super().__init__(["SCL", "SDA"], 1)
        self.stretch = 0

    def bit(self, level):
        self.set(2000, SDA=level)
        self.set(3000 + self.stretch, SCL=1)
        self.set(5000, SCL=0)

    def frame(self, address, data, read=False, acknowledged=True):
        self.set(10_000, SDA=0)
        self.set(5000, SCL=0)
        for index, byte in enumerate([address << 1 | read, *data]):
            for bit in range(7, -1, -1):
                self.bit(byte >> bit & 1)
            self.bit(int(not acknowledged or (read and index == len(data))))
        self.set(2000, SDA=0)
        self.set(3000, SCL=1)
        self.set(5000, SDA=1)


def through_backpack(bus=None, address=0x27, rs=0, e=2, data=(4, 5, 6, 7), always=0x08, mcp=False, transfers=None):
    bus = bus or I2c()
    prefix = [0x09] if mcp else []
    if mcp:
        bus.frame(address, [0x05, 0x20])
        bus.frame(address, [0x00, 0x00])
    bus.frame(address, prefix + [always])
    for level, byte, lone, wait in transfers or traffic():
        for nibble in [byte >> 4] + [byte & 15] * (not lone):
            port = always | level << rs | sum((nibble >> bit & 1) << place for bit, place in enumerate(data))
            bus.frame(address, prefix + [port, port | 1 << e, port])
        bus.set(wait)
    return bus


def vcd(wave, names=None, header="$timescale 1ns $end\n", scope="top", ticks_per_ns=1, extra=""):
    ids = [chr(33 + n) for n in range(len(wave.pins))]
    text = header + f"$scope module {scope} $end\n"
    text += "".join(f"$var wire 1 {code} {name} $end\n" for code, name in zip(ids, names or wave.pins))
    text += extra + "$upscope $end\n$enddefinitions $end\n"
    last = [None] * len(ids)
    for time, state in wave.states:
        text += f"#{round(time * ticks_per_ns)}\n" + "".join(f"{new}{code}\n" for code, old, new in zip(ids, last, state) if old != new)
        last = state
    return text + f"#{round(wave.now * ticks_per_ns) + 1}\n"


def table(wave, heading="Time [s]", separator=",", time=lambda ns: f"{ns / 1e9:.9f}", names=None):
    head = separator.join([heading, *(names or wave.pins)]) + "\n" if heading else ""
    return head + "".join(separator.join([time(ns), *map(str, state)]) + "\n" for ns, state in wave.states)


def session(path, wave, version=2, rate="500 kHz", unit=1, first_bit=0, chunk=1001, method=zipfile.ZIP_DEFLATED):
    data = b"".join((word << first_bit).to_bytes(unit, "little") for word in wave.samples(2000))
    equals = "=" if version == 2 else " = "
    keys = [("capturefile", "logic-1"), ("total probes", 8), *[("samplerate", rate)] * bool(rate),
            *[(f"probe{first_bit + n + 1}", pin) for n, pin in enumerate(wave.pins)], ("unitsize", unit)]
    with zipfile.ZipFile(path, "w", method) as archive:
        archive.writestr("version", str(version))
        archive.writestr("metadata", "[global]\n[device 1]\n" + "".join(f"{key}{equals}{value}\n" for key, value in keys))
        if version == 1:
            archive.writestr("logic-1", data)
        for number in reversed(range(0, -(-len(data) // chunk) * (version == 2))):
            archive.writestr(f"logic-1-{number + 1}", data[number * chunk:(number + 1) * chunk])


def dsview(path, wave, block=256):
    words = list(wave.samples(2000))
    with zipfile.ZipFile(path, "w", zipfile.ZIP_DEFLATED) as archive:
        probes = "".join(f"probe{2 * n} = {pin}\n" for n, pin in enumerate(wave.pins))
        archive.writestr("header", f"[version]\nversion = 3\n[header]\ndevice mode = 0\ncapturefile = data\n"
                                   f"total samples = {len(words)}\nsamplerate = 500 KHz\n{probes}")
        for n in range(len(wave.pins)):
            bits = sum((word >> n & 1) << at for at, word in enumerate(words)).to_bytes((len(words) + 7) // 8, "little")
            for number, start in enumerate(range(0, len(bits), block)):
                archive.writestr(f"L-{2 * n}/{number}", bits[start:start + block])


def saleae(folder, wave, version=0):
    folder.mkdir(exist_ok=True)
    for n in range(len(wave.pins)):
        edges = [time / 1e9 for (time, new), (_, old) in zip(wave.states[1:], wave.states) if new[n] != old[n]]
        level, end = wave.states[0][1][n], wave.now / 1e9
        body = (struct.pack("<IddQ", level, 0, end, len(edges)) if version == 0 else
                struct.pack("<QIdddQ", 1, level, 500e3, 0, end, len(edges)))
        (folder / f"digital_{n}.bin").write_bytes(b"<SALEAE>" + struct.pack("<ii", version, 0) + body + struct.pack(f"<{len(edges)}d", *edges))
