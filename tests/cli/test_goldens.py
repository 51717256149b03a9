"""Pictures, goldens, frames and suites."""
import json
import shutil
import xml.etree.ElementTree as xml

from PIL import Image, ImageOps
from PIL.PngImagePlugin import PngInfo

from support import ROOT, SCRIPTS, Case, read_pbm

TWO_SCREENS = 'cmd 38 0C; data "Booting"; at 100ms; cmd 80; data "Ready  12:00"; at 300ms'


class Screens(Case):
    def show(self, script, *arguments, module="16x2", **options):
        return self.vlcd("run", self.write("s", script), "-m", module, *arguments, **options)

    def image(self, name):
        with Image.open(self.folder / name) as image:
            return image.convert("RGB")


class Pictures(Screens):
    def test_text_and_dots_have_the_promised_form(self):
        self.show('cmd 38 0E; data "H"', "--text", "t", "--dots", "d")
        self.assertEqual(self.read("t"), "H" + " " * 15 + "\n" + " " * 16 + "\n")
        self.assertEqual(self.read("d").split()[:3], ["P1", "80", "16"])
        self.assertEqual([row[:11] for row in read_pbm(self.read("d"))[2:8]],
                         ["10001000000", "11111000000", "10001000000", "10001000000", "10001000000", "00000111110"])

    def test_the_picture_follows_the_millimetres(self):
        self.show("cmd 38 0C; data FF*8; cmd C0; data FF*8", "--png", "p.png", "--scale", "30", module="wh0802a")
        image = self.image("p.png")
        glass = image.crop((60, 60, image.width - 60, image.height - 60))
        left, top, right, bottom = glass.convert("L").point(lambda value: 255 * (value < 100)).getbbox()
        for pixels, millimetres in [(glass.width, 38), (glass.height, 16), (right - left, 27.81), (bottom - top, 11.5)]:
            self.assertAlmostEqual(pixels / 50, millimetres, delta=0.1)

    def test_boxes_are_darker_than_unlit_dots_and_negative_glass_is_dark(self):
        self.show("cmd 06", "--png", "p.png")
        grey = self.image("p.png").convert("L")
        bare, box, unlit = (grey.getpixel(point) for point in [(30, 100), (86, 50), (86, 130)])
        self.assertTrue(box < 0.6 * bare and 0.9 * bare < unlit < bare, (bare, box, unlit))
        self.vlcd("run", SCRIPTS / "text.vlcd", "-m", "wg160128b", "--png", "p.png")
        red, _, blue = self.image("p.png").getpixel((20, 20))
        self.assertTrue(red < 60 and blue > 150)

    def test_frames_hold_each_settled_screen(self):
        self.show(TWO_SCREENS, "--frames", "f", "--png", "last.png")
        self.assertEqual(sorted(path.name for path in (self.folder / "f").iterdir()), ["0001.png", "0002.png"])
        self.show('cmd 38 0C; data "Booting"', "--expect", "f/0001.png")
        self.show(TWO_SCREENS, "--expect", "f/0002.png")


class Goldens(Screens):
    def test_a_missing_golden_fails_until_it_is_updated(self):
        for golden in ("g.txt", "g.pbm", "g.png"):
            self.assertIn("--update", self.show(TWO_SCREENS, "--expect", golden, status=1).out)
            self.show(TWO_SCREENS, "--expect", golden, "--update")
            self.show(TWO_SCREENS, "--expect", golden)
            self.show(TWO_SCREENS + "; cmd 8B; data 31", "--expect", golden, status=1)
            self.show(TWO_SCREENS + "; cmd 8B; data 31", "--expect", golden, "--ignore-cells", "8,1,5,1")
            self.show(TWO_SCREENS + "; cmd 8B; data 31", "--expect", golden, "--ignore", "55,0,5,8")
            before = (self.folder / golden).read_bytes()
            self.show('cmd 38; data 41; nonsense', "--expect", golden, "--update", status=2)
            self.assertEqual((self.folder / golden).read_bytes(), before)

    def test_a_mismatch_says_what_differs_and_who_wrote_it(self):
        self.show(TWO_SCREENS, "--text", "g.txt", "--dots", "g.pbm")
        wrong = TWO_SCREENS + '\ncmd 80\ndata "P"'
        out = self.show(wrong, "--expect", "g.txt", status=1).out
        self.assertRegex(out, r"row 1 +expected \|Ready  12:00    \|\n +row 1 +actual +\|Peady")
        self.assertRegex(out, r"last written at 300\.\d+ ms: Write 50 to DDRAM 00 \('P'\), from s:3")
        self.assertIn("3 dots differ, within x=2..4 y=4..6", self.show(wrong, "--expect", "g.pbm", "--diff", "d.png", "--png", "p.png", status=1).out)
        diff, actual = self.image("d.png"), self.image("p.png")
        self.assertEqual(diff.crop((actual.width, diff.height - actual.height, 2 * actual.width, diff.height)).tobytes(), actual.tobytes())
        self.assertEqual(list(diff.crop((0, 30, diff.width, diff.height)).getdata()).count((0xF0, 0x18, 0x18)), 3 * 8 * 9)

    def test_a_picture_survives_scale_colour_and_other_tools(self):
        for module, script in [("16x2", TWO_SCREENS), ("wg160128b", (SCRIPTS / "text.vlcd").read_text()), ("wg12864a", (SCRIPTS / "stripes.vlcd").read_text())]:
            self.show(script, "--png", "odd.png", "--scale", "3", "--set", "glass=fstn-negative", "--set", "backlight=amber", module=module)
            self.show(script, "--png", "p.png", "--dots", "p.pbm", module=module)
            picture, plain = self.image("p.png"), self.image("p.pbm")
            plain.convert("1").save(self.folder / "raw.pbm")
            edits = {"stripped": self.image("odd.png"), "negated": ImageOps.invert(picture), "grey": picture.convert("L"), "plain": plain.convert("1"),
                     "enlarged": picture.resize((picture.width * 3 // 2, picture.height * 3 // 2)),
                     "blocks": plain.resize((plain.width * 4, plain.height * 4), Image.NEAREST).convert("RGBA")}
            for name, image in edits.items():
                image.save(self.folder / f"{name}.png")
            for golden in ["odd.png", "raw.pbm"] + [f"{name}.png" for name in edits]:
                with self.subTest(module=module, golden=golden):
                    self.show(script, "--expect", golden, module=module)

    def test_an_edited_picture_is_read_by_its_pixels(self):
        self.show(TWO_SCREENS, "--png", "g.png")
        with Image.open(self.folder / "g.png") as image:
            chunks = PngInfo()
            chunks.add_text("vlcd", image.text["vlcd"])
            image.paste(239, (84, 128, 92, 137))
            image.save(self.folder / "g.png", pnginfo=chunks)
        self.assertIn("1 dot differs", self.show(TWO_SCREENS, "--expect", "g.png", status=1).out)

    def test_unfit_and_broken_goldens(self):
        self.assertIn("it has 8 x 1 dots", self.show(TWO_SCREENS, "--expect", self.write("g.pbm", "P1 8 1 00000000\n"), status=1).out)
        self.assertIn("column 17", self.show(TWO_SCREENS, "--expect", self.write("g.txt", "Ready  12:00    !"), status=1).out)
        for name, content, message in [("g.png", b"\x89PNG\r\n\x1a\n", "cut short"), ("g.pbm", "P1 80 16 01", "row 1"), ("g.txt", b"caf\xe9", "g.txt:1: not UTF-8")]:
            self.refused("run", "s", "-m", "16x2", "--expect", self.write(name, content), saying=[name, message])
        self.show(TWO_SCREENS, "--expect", self.write("g.txt", "Ready  12:00\r\n".encode("utf-16")))

    def test_screens_at_a_time_and_by_a_deadline(self):
        self.write("boot.txt", "Booting")
        self.write("half.txt", "Reading")
        self.write("ready.txt", "Ready  12:00")
        self.show(TWO_SCREENS, "--expect-at", "99ms=boot.txt", "--expect-at", "200ms=ready.txt", "--expect-at", "9s=ready.txt",
                  "--expect-by", "250ms=half.txt", "--expect-by", "1s=boot.txt")
        self.show(TWO_SCREENS, "--expect-at", "101ms=boot.txt", status=1)
        self.assertIn("never appeared", self.show(TWO_SCREENS, "--expect-by", "99ms=ready.txt", status=1).out)
        self.show(TWO_SCREENS, "--at", "50ms", "--expect", "boot.txt")

    def test_a_scripts_expectations(self):
        out = self.show('cmd 38 0C\ndata "A"\nexpect 1 "B"\ncmd 80; read 41 21\nstatus 02/7F', status=1).out
        self.assertRegex(out, r'(?s)s:3\n  row 1 shows "A +", expected "B".*s:4\n  read 20, expected 21.*2 of 4 expectations met')


class Suites(Screens):
    def test_the_example_suite(self):
        self.assertIn("4 passed, 0 failed", self.vlcd("test", ROOT / "examples/suite.json").out)

    def test_one_summary_and_one_report(self):
        shutil.copytree(SCRIPTS, self.folder / "ci")
        tests = [{"name": f"<{n}>", "trace": "hello.vlcd", "expect": f"{n}.png"} for n in range(12)] + [{"trace": "hasty.vlcd"}]
        self.write("ci/suite.json", json.dumps({"format": 1, "defaults": {"module": "16x2"}, "tests": tests}))
        self.assertIn("0 passed, 13 failed", self.vlcd("test", "ci/suite.json", status=1).out)
        self.vlcd("test", "ci/suite.json", "--update", status=1)
        self.vlcd("test", "ci/suite.json", "-j4", "--json", "r.json", "--junit", "r.xml", "--html", "r.html", status=1)
        self.assertEqual([test["result"] for test in json.loads(self.read("r.json"))["tests"]], ["pass"] * 12 + ["fail"])
        self.assertEqual([(suite.get("name"), suite.get("failures")) for suite in xml.fromstring(self.read("r.xml"))][-2:], [("<11>", "0"), ("hasty.vlcd", "1")])
        self.assertEqual(self.read("r.html").count("<details"), 13)

    def test_faults_in_a_suite(self):
        for tests, message in [([{"trace": "a", "module": "16x2", "expcet": "a.txt"}], "test 1: unknown option expcet; did you mean expect?"),
                               ([{"trase": "a"}], "did you mean \"trace\"?"), ([{"trace": "a"}], "\"module\" is missing"), ([], "a list of 1 to"),
                               ([{"trace": "gone.vcd", "module": "16x2"}], "gone.vcd: No such file")]:
            self.refused("test", self.write("suite.json", json.dumps({"tests": tests})), saying=["suite.json", message])
