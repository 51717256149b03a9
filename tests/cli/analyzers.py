"""Analyzers' own files, written from descriptions of their formats."""
import json
import struct
import zipfile

DECODED_I2C = [
    'name,type,start_time,duration,"data","ack","address","read"\n"I2C","start",0.1,1e-06,,,,\n'
    '"I2C","address",0.1,8.5e-05,,true,0x27,false\n"I2C","data",0.1001,8.5e-05,0x3C,true,,\n'
    '"I2C","data",0.1002,8.5e-05,0x38,true,,\n"I2C","stop",0.1003,1e-06,,,,\n',
    "Time [s],Packet ID,Address,Data,Read/Write,ACK/NAK\n0.1,0,0x27,0x3C,Write,ACK\n0.1001,0,0x27,0x38,Write,ACK\n",
    "Time[s],Packet ID,Address,Read/Write,Data\n0.1,0,0x27,Write,0x3C 0x38\n0.2,1,0x27,Read,0x30\n",
    "# tracer: nop\nlcd-1 [000] .... 1.000100: i2c_write: i2c-1 #0 a=027 f=0000 l=2 [3c-38]\n"
    "lcd-1 [000] .... 1.000400: i2c_result: i2c-1 n=1 ret=1\n",
    "1-2 i2c-1: Start\n3-9 i2c-1: Address write: 27\n9-10 i2c-1: ACK\n11-19 i2c-1: Data write: 3C\n19-20 i2c-1: ACK\n"
    "21-29 i2c-1: Data write: 38\n29-30 i2c-1: ACK\n31-31 i2c-1: Stop\n",
]


def sal(path, wave, version=2, meta=None, chunk=700, skip=None, damage=lambda body: body):
    def number(value):
        groups = []
        while value >> 6:
            groups.insert(0, value & 0x7F | 0x80 * bool(groups))
            value >>= 7
        return bytes([value | 0x40 * bool(groups)] + groups)

    words = list(wave.samples(2000))
    with zipfile.ZipFile(path, "w", zipfile.ZIP_DEFLATED) as archive:
        rows = [{"name": pin, "channel": {"type": "Digital", "deviceChannel": 2 * n}} for n,
                pin in enumerate(wave.pins)]
        archive.writestr("meta.json", json.dumps({"version": 19, "data": {"rowsSettings": rows, **(meta or {})}}))
        for n in range(len(wave.pins)):
            chunks = []
            for first in (at for at in range(0, len(words), chunk) if at != skip):
                levels = [word >> n & 1 for word in words[first:first + chunk]]
                edges = [0] + [at for at in range(1, len(levels)) if levels[at] != levels[at - 1]] + [len(levels)]
                runs = b"".join(number(end - at - 1) for at, end in zip(edges, edges[1:]))
                end = first + len(levels)
                chunks.append(struct.pack("<QQHQ", first, end, levels[0], len(runs)) + runs if version != 1 else
                              struct.pack("<6Q", first, end, len(levels), 500_000, 1, len(runs)) + runs +
                              struct.pack("<QQQIQQI", 2, 0, 0, levels[0], 1, 1, 1 - levels[0]))
            head = b"<SALEAE>" + struct.pack("<IIBdQdBQBQ", version, 100, 1, 500e3, 0, 0, 1, 0, 0, len(chunks))
            archive.writestr(f"digital-{2 * n}.bin", damage(head + b"".join(chunks)))
