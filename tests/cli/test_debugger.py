"""The window's panes on a small screen, and live firmware in it."""
import pathlib
import shlex
import shutil
import unittest

from support import ROOT, SCRIPTS, VLCD
from viewer_support import Window

RED, GREEN, BLUE, BUTTON = "FF6058", "6BD57A", "5C9AD8", "3A3E46"
PAD = '''{"extends": "board.json", "inputs": {"knob": {"type": "encoder", "a": 2, "b": 3},
  "pad": {"type": "matrix", "rows": [10], "columns": [12, 13], "keys": [["7", "#"]]}}}'''


class Small(Window):
    screen = "1366x768x24"

    def at(self, words):
        self.eventually(lambda: words in self.title())


class Panes(Small):
    def test_every_module_fits_whole(self):
        for module in sorted(path.stem for path in ROOT.glob("modules/*.json")):
            with self.subTest(module):
                self.open("--paused", command=("view", "s", "-m", module), script="cmd 3F")
                self.assertTrue(self.size()[0] <= 1366 and self.size()[1] <= 768 - 60)
                for scale in range(2, 16):
                    self.vlcd("run", "s", "-m", module, "--png", f"{scale}.png", "--scale", scale, "--at", "0")
                self.eventually(lambda: any(self.locate(f"{scale}.png") for scale in range(2, 16)))
                self.viewer.kill()

    def test_a_click_on_a_dot_goes_to_its_write_on_every_controller(self):
        for script, module, spot, words in [("hello", "16x2", (0.17, 0.3), "Write 65 to DDRAM 01"),
                                            ("stripes", "wg12864a", (0.25, 0.45), "55"),
                                            ("text", "wg160128b", (0.17, 0.2), "Write 34")]:
            path = SCRIPTS / f"{script}.vlcd"
            self.open("--at", "9s", "--scale", "2", command=("view", path, "-m", module))
            left, top, width, height = self.shows_png(scale=2, module=module, trace=path)
            before = self.title()
            self.click(left + int(width * spot[0]), top + int(height * spot[1]))
            self.eventually(lambda: self.title() != before)
            time = self.title().split(", ")[1]
            lines = self.vlcd("decode", path, "-m", module, "--unfolded").out.splitlines()
            self.assertIn(words, next(line for line in lines if line.strip().startswith(time)))

    def test_the_lists_seek_and_a_finding_is_drawn_to_scale(self):
        self.open("--paused")
        width, height = self.size()
        lists = (width * 2 // 3, 0, width, height // 2 + 60)
        self.eventually(lambda: self.find(RED, lists))
        self.click(width - 200, 6 + 19 + 15 * 3 + 7)
        self.at("transfer 4 of 11")
        self.click(*self.find(RED, lists)[-1])
        self.at("transfer 7 of 11")
        self.assertAlmostEqual(self.bar(RED) / self.bar(GREEN), 1 / 1.52, delta=0.01)
        length = self.bar(GREEN)
        self.xdotool("key", "minus")
        self.eventually(lambda: abs(self.bar(GREEN) - length / 2) < 3)
        self.click(width // 2, height - 200, 4)
        self.eventually(lambda: self.bar(GREEN) == length)

    def bar(self, colour):
        width, height = self.size()
        self.eventually(lambda: self.find(colour, (0, height - 135, width, height - 98)))
        rows = [y for _, y in self.find(colour, (0, height - 135, width, height - 98))]
        return max(map(rows.count, set(rows)))

    def test_playing_pauses_on_a_finding(self):
        self.open("--pause-on", "error")
        self.at("transfer 7 of 11")
        self.press("f f space", "400 ms, transfer 11")


@unittest.skipUnless(all(pathlib.Path(VLCD).with_name(name).exists() for name in ("vlcd-avr", "vlcd-stm32")),
                     "a processor is not built")
class Live(Small):
    def test_what_was_played_replays(self):
        shutil.copytree(ROOT / "examples/menu", self.folder, dirs_exist_ok=True)
        self.call("make", "-sB")
        self.write("it's.json", PAD)
        self.open("--at", "1s", "--speed=1", command=("view", "thermostat.elf", "--board", "it's.json"))
        self.at("1 s, transfer")
        self.eventually(lambda: self.find(BUTTON))
        x, y = self.find(BUTTON)[0]
        knob = self.find(BLUE, (0, y, 800, y + 20))[0]
        self.xdotool("mousemove", knob[0] + 3, y + 10, "mousedown", 1, "mousemove", knob[0] + 5, y + 10, "mouseup", 1)
        self.click(x + 5, y + 5)
        self.xdotool("key", "period", "7", "1", "Tab", "type", 'set 25')
        self.xdotool("key", "Return", "Tab", "sleep", "1", "key", "w", "q")
        self.assertEqual(self.viewer.wait(60), 0)
        script = self.read("vlcd-0001.vlcd")
        for words in ["analog sensor=0.7", "hold right", "release right", "turn knob 1", "hold 7", 'hold "#"',
                      r'send "set 25\n"', "expect-screen vlcd-0001.png"]:
            self.assertIn(words, script)
        command = shlex.split(script.splitlines()[1][2:])
        self.assertEqual(command[4:], ["thermostat.elf", "--board", "it's.json"])
        self.assertIn("1 of 1 expectations met", self.vlcd(*command[1:], "--serial", "uart").out)
        self.assertIn("OK", self.read("uart"))

    def test_an_stm32_pauses_on_its_fault_and_looks_back(self):
        shutil.copytree(ROOT / "examples/stm32", self.folder / "stm32")
        self.call("make", "-s", "-f", "stm32/Makefile", "ks0108-72.elf")
        self.open("--pause-on", "error", "--map", "DI=PB0,RW=PB1,E=PB10,CS1=PB12,CS2=PB13,DB=PA",
                  command=("view", "ks0108-72.elf", "--board", "bluepill", "-m", "wg12864a"))
        self.at("transfer 2 of")
        self.press("Left", "transfer 1 of")
        maps = pathlib.Path(f"/proc/{self.viewer.pid}/maps").read_text()
        self.assertNotRegex(maps, "unicorn|simavr")

    def test_unusable_firmware_is_refused_once(self):
        self.write("bad.hex", ":100000000011\n")
        message = self.refused("view", "bad.hex", "--board", "uno", "-m", "16x2", saying="bad.hex:1")
        self.assertEqual(message.count("vlcd:"), 1)
