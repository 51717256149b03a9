"""The scan, and what shows it: exposures, animations, recordings and the flicker note."""
import re

from PIL import Image

from support import Case

FRAME_MS = 3072 / 215  # an NT7107 at 430 kHz
T6963C = "d 00 00; c 42; d 1E 00; c 43; d 00 00; c 24 B0; d 00*1920; c B2 80 98\n"
KS0108 = "c 3F C0\n" + "".join(f"c B{page:X} 40; d 00*64\n" for page in range(8, 16))
# Each module's set-up, and what puts a byte into its top left corner.
CORNERS = {"16x2": ("c 38 0C\n", "c 80; d {}", "20"), "wg12864a": (KS0108, "c B8 40; d {}", "00"),
           "240x64": (T6963C, "d 00 00; c 24; d {}; c C4", "00")}


class Glass(Case):
    def play(self, script, *arguments, module="16x2"):
        return self.report(self.write("s", script), "--scale", "1", *arguments, module=module)

    def corner(self, module):
        """The top left dot's pixel, and its green when off and when on."""
        setup, put, blank = CORNERS[module]
        pictures = []
        for byte in (blank, "FF"):
            self.play(setup + put.format(byte), "--png", "p.png", module=module)
            pictures.append(self.greens("p.png")[0][0])
        self.dot = next(at for at, (off, on) in enumerate(zip(*pictures)) if off != on)
        self.off, self.on = (picture[self.dot] for picture in pictures)

    def greens(self, name):
        frames = []
        with Image.open(self.folder / name) as image:
            self.width = image.width
            for number in range(getattr(image, "n_frames", 1)):
                image.seek(number)
                frames.append((image.convert("RGB").tobytes()[1::3], image.info.get("duration")))
        return frames

    def darkness(self, picture, down=0):
        return (picture[self.dot + down * self.width] - self.off) / (self.on - self.off)

    def exposed(self, script, time, *arguments, module, down=(0,)):
        self.play(script, "--exposure", time, "--png", "p.png", *arguments, module=module)
        picture = self.greens("p.png")[0][0]
        return [self.darkness(picture, rows) for rows in down]


class Exposures(Glass):
    def test_switching_makes_grey_on_every_controller_and_leaves_stills_alone(self):
        for module, (setup, put, blank) in CORNERS.items():
            self.corner(module)
            script = setup + "".join(f"at {97 * n}ms; {put.format('FF')}; at {97 * n + 24}ms; {put.format(blank)}\n"
                                     for n in range(1, 41)) + "at 3977ms"
            self.assertAlmostEqual(self.exposed(script, "3s", "--dots", "d.pbm", module=module)[0], 0.25, delta=0.05)
            self.assertEqual(self.exposed(script, "40ms", module=module), [0])
            self.play(script, "--expect", "d.pbm", "--expect", "p.png", module=module)

    def test_a_dot_waits_for_its_row_so_a_picture_tears(self):
        self.corner("wg12864a")
        fill = "c 3E\n" + "".join(f"c B{page:X} 40; d FF\n" for page in range(8, 16))
        row = FRAME_MS / 64
        script = f"{KS0108}{fill}at {5 * FRAME_MS + 19.5 * row:.4f}ms; c 3F; at {5 * FRAME_MS + 40.5 * row:.4f}ms"
        self.assertEqual(self.exposed(script, "10us", module="wg12864a", down=(0, 19, 20, 40, 41, 63)),
                         [0, 0, 1, 1, 0, 0])

    def test_the_start_line_waits_for_frm(self):
        self.corner("wg12864a")
        script = f"{KS0108}c BC 40; d 01; at {5.1 * FRAME_MS:.3f}ms; c C8; at {{:.3f}}ms"
        for frames, rows in [(5.9, [0, 1]), (6.45, [1, 1]), (6.6, [1, 0])]:
            self.assertEqual(self.exposed(script.format(frames * FRAME_MS), "10us", module="wg12864a", down=(24, 32)),
                             rows)

    def test_a_blinking_block_is_half_dark_even_after_days(self):
        self.corner("16x2")
        for end in ("8s", "500000s"):
            self.assertAlmostEqual(self.exposed(f"c 38 0D; at {end}", "7585ms", module="16x2")[0], 0.5, delta=0.02)
        self.refused("run", "s", "-m", "16x2", "--exposure", "11s", saying="at most 10s")


class Animations(Glass):
    def film(self, script, *arguments):
        self.corner("16x2")
        self.play(script, "--gif", "a.gif", "--png", "p.png", *arguments)
        frames = self.greens("a.gif")
        return frames, [self.darkness(picture) for picture, time in frames for _ in range(time // 10)]

    def test_a_dot_takes_the_response_time_and_the_last_frame_is_the_still(self):
        frames, levels = self.film("c 38 0C; at 500ms; d FF; at 1s")
        tenth, most = (next(at for at, level in enumerate(levels) if at > 40 and level >= share)
                       for share in (0.1, 0.9))
        self.assertAlmostEqual(tenth, 52, delta=2)
        self.assertAlmostEqual(most - tenth, 15, delta=2)
        self.assertAlmostEqual(len(levels), 300, delta=3)
        self.assertEqual(frames[-1][0], self.greens("p.png")[0][0])

    def test_it_blinks_but_does_not_follow_a_long_silence(self):
        frames, levels = self.film("c 38 0D; at 3s")
        rises = [at for at in range(1, len(levels)) if levels[at - 1] < 0.5 <= levels[at]]
        self.assertAlmostEqual((rises[5] - rises[0]) / 5, 2 * 102400 / 2700, delta=1)
        self.assertLess(len(self.film("c 38 0D; at 600s")[0]), 700)


class Nt7107(Glass):
    def edges(self, *settings, level="1"):
        self.play("c 3F; at 60ms", "--vcd", "r.vcd", "--record-scan", *settings, module="wg12864a")
        text = self.read("r.vcd")
        names = dict(re.findall(r"\$var wire 1 (\S) (CL|FRM|M) ", text))
        rises, now = {name: [] for name in names.values()}, 0
        for line in text.splitlines():
            now = int(line[1:]) if line[0] == "#" else now
            if line[0] == level and line[1:] in names:
                rises[names[line[1:]]].append(now / 1e9)
        return rises

    def test_the_straps_set_cl_frm_and_m(self):
        for settings, frame, rows in [([], FRAME_MS, 64), (["duty=128"], FRAME_MS, 128), (["fs=low"], FRAME_MS, 64),
                                      (["fosc=585kHz", "duty=48"], 6144 / 585, 48),
                                      (["fosc=430kHz", "fs=low"], FRAME_MS / 2, 64)]:
            rises = self.edges(*(f"--set={setting}" for setting in settings))
            self.assertAlmostEqual(rises["FRM"][1], frame, places=5)
            self.assertEqual(rises["CL"][rows], rises["FRM"][1])
            self.assertEqual(rises["M"][:2], rises["FRM"][1:4:2])
        falls = self.edges(level="0")
        self.assertAlmostEqual(falls["FRM"][0], FRAME_MS / 64, places=5)
        self.assertAlmostEqual(falls["CL"][0], FRAME_MS / 128, places=5)
        self.assertEqual(self.report("r.vcd", module="wg12864a")["input"]["remarks"], [])
        self.refused("run", "s", "-m", "wg12864a", "--set", "duty=50", saying="48, 64, 96 or 128")

    def test_rows_beyond_the_duty_stay_blank(self):
        self.play(KS0108 + "c BD 40; d FF; c BE 40; d FF", "--set", "duty=48", "--dots", "d.pbm", module="wg12864a")
        self.assertEqual("".join(self.read("d.pbm").split()[3:]).count("1"), 2 * 8)


class Flicker(Glass):
    def note(self, script, module="16x2"):
        notes = self.play(script, module=module)["notes"]
        return next((note["message"] for note in notes if note["rule"] == "flicker"), None)

    def test_clearing_and_redrawing_on_every_controller(self):
        for module, clear, draw in [("16x2", "c 01", 'd "Temperature"'), ("16x2", "c 80; d 20*16", 'c 80; d "Hello"'),
                                    ("wg12864a", "c B8 40; d 00*64", "c B8 40; d 7E*20"),
                                    ("240x64", "d 00 00; c 24 B0; d 00*60; c B2", "d 00 00; c 24 B0; d 7E*20; c B2")]:
            setup = CORNERS[module][0]
            message = self.note(setup + "".join(f"at {n}00ms\n{clear}\nat {n}30ms; {draw}\n" for n in range(1, 11)),
                                module)
            self.assertRegex(message, r"again 9 times, about every 100 ms, .* for 3[01]% of the time")
            self.assertEqual(self.read("s").splitlines()[int(re.search(r"At s:(\d+)", message)[1]) - 1], clear)

    def test_a_changing_reading_still_flickers(self):
        self.assertTrue(self.note("c 38 0C\n" + "".join(f'c 01; d "Count: {n}"; wait 50ms\n' for n in range(9))))

    def test_sound_ways_of_redrawing_are_silent(self):
        for line in ['c 80; d "Temperature"; wait 20ms', 'c 01; d "Temperature"; wait 5s',
                     'c 01; wait 400ms; d "ALARM"; wait 400ms', 'c 01; d "{pad}Scroll"; wait 50ms',
                     'c 80; d "Clock 12 34"; wait 50ms; c 88; d ":"; wait 50ms']:
            self.assertIsNone(self.note("c 38 0C\n" + "".join(line.format(pad=" " * n) + "\n" for n in range(9))), line)
        greys = "".join(f"c B8 40; d {' '.join('FF*16' if n % 4 <= k else '00*16' for k in range(4))}; wait 13ms\n"
                        for n in range(40))
        self.assertIsNone(self.note(KS0108 + greys, "wg12864a"))
        pages = "".join(f"d 00 0{page}; c 24 B0; d 00*60; c B2; d 00 0{page}; c 24 B0; d 7E*20; c B2\n"
                        f"d 00 0{page}; c 42; wait 9ms\n" for page in [8, 0] * 5)
        self.assertIsNone(self.note(T6963C + pages, "240x64"))
