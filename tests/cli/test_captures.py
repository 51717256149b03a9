"""Binary captures at the seams of their blocks, words and chunks."""
import struct

import stimulus
from stimulus import ROWS, four_bit, traffic
from support import Case, rules


class Seams(Case):
    def edges(self, trace):
        lines = self.vlcd("signals", trace).out.split("\n\n")[0].splitlines()[1:]
        return [int(line.split()[0]) for line in lines]

    def test_a_sigrok_edge_on_the_first_sample_of_a_block(self):
        for unit in (1, 2):
            wave = stimulus.Wave(["A"], 1)
            wave.set(65536 // unit * 2000, A=0)
            wave.set(1000 * 2000, A=1)
            wave.set(100 * 2000)
            stimulus.session(self.folder / "t.sr", wave, unit=unit, chunk=1 << 20)
            self.assertEqual(self.edges("t.sr"), [2])

    def test_dsview_edges_at_every_place_in_a_word(self):
        for length in (63, 64, 65):
            wave = stimulus.Wave(["A"])
            for n in range(70):
                wave.set(length * 2000, A=1 - n % 2)
            stimulus.dsview(self.folder / "t.dsl", wave)
            self.assertEqual(self.edges("t.dsl"), [70])

    def test_the_time_between_saleae_chunks_is_a_hole(self):
        wave = four_bit([*traffic(), (1, ord("X"), False, 60_000)])
        stimulus.saleae(self.folder / "t", wave, version=1)
        edges = [time / 1e9 for (time, new), (_, old) in zip(wave.states[1:], wave.states) if new[1] != old[1]]
        # E is last seen high in the last strobe, and comes back low. Nobody saw it fall.
        first = struct.pack(f"<IdddQ{len(edges) - 1}d", 0, 500e3, 0, edges[-1] - 1e-6, len(edges) - 1, *edges[:-1])
        second = struct.pack("<IdddQ", 0, 500e3, edges[-1] + 20e-6, wave.now / 1e9, 0)
        self.write("t/digital_1.bin", b"<SALEAE>" + struct.pack("<iiQ", 1, 0, 2) + first + second)
        wiring = ",".join(f"{pin}=Channel {n}" for n, pin in enumerate(wave.pins))
        report = self.report("t", "--map", wiring)
        self.assertEqual(report["screen"]["text"], ROWS)
        self.assertEqual(report["input"]["strobes"], len(edges) // 2 - 1)
        self.assertIn("nibble-desync", rules(report))
