"""The window, under Xvfb, with real key and mouse events."""
import pathlib
import time

from PIL import Image

from support import VLCD
from viewer_support import SCRIPT, Window


class Viewer(Window):
    def test_playing_ends_on_the_png_and_then_uses_no_cpu(self):
        self.open()
        self.eventually(lambda: "Paused x1, 400 ms, transfer 11 of 11" in self.title())
        self.shows_png()

        def work():
            return pathlib.Path(f"/proc/{self.viewer.pid}/schedstat").read_text().split()[2]

        def sleeps():
            before = work()
            time.sleep(0.3)
            return work() == before

        self.eventually(sleeps)
        self.xdotool("key", "q")
        self.assertEqual(self.viewer.wait(30), 0)

    def test_keys_step_find_and_save(self):
        self.open("--paused")
        self.press("Right Right Right Right Right Right Left", "transfer 5 of 11")
        self.shows_png("--at", "50ms")
        self.press("n", "transfer 7 of 11")
        self.shows_png("--at", "102ms")
        self.press("End Down", "x0.1, 400 ms")
        self.press("p", "transfer 7 of 11")
        self.press("shift+Right s Up", "x1, 200")
        self.vlcd("run", "s", "-m", "16x2", "--allow", "busy", "--expect", "vlcd-0001.png")
        before = self.pixels()
        self.xdotool("key", "h")
        self.eventually(lambda: self.pixels() != before)
        self.press("Escape Home", "0 ns, transfer 0")
        self.press("space", "Playing")

    def test_the_mouse_drags_and_points(self):
        self.open("--at", "50ms")
        width, height = self.size()
        left, top, *_ = self.shows_png("--at", "50ms")
        status = (0, height - 45, width, height - 25)
        before = self.pixels(status)
        self.xdotool("mousemove", left + 86, top + 50)
        self.eventually(lambda: self.pixels(status) != before)
        self.xdotool("mousemove", width - 20, height - 12, "mousedown", 1, "mousemove", width * 3 // 8, 100, "mouseup", 1)
        self.eventually(lambda: "transfer 10 of 11" in self.title())
        self.shows_png("--at", "150ms")

    def test_the_glass_alone_is_drawn_at_the_largest_scale_that_fits(self):
        self.open("--at", "400ms")
        self.vlcd("run", "s", "-m", "16x2", "--png", "p.png", "--scale", "13", status=1)
        with Image.open(self.folder / "p.png") as png:
            self.xdotool("windowsize", self.window, png.width + 9, 900, "key", "g")
        left, top, width, height = self.shows_png(scale=13)
        self.assertEqual(set(self.pixels((0, top + height, width, 900))), {0x26, 0x28, 0x2C})

    def test_a_dense_display_gets_twice_the_pixels(self):
        self.open("--at", "400ms", server=("-dpi", "192"), command=("view", "s", "-m", "16x2"))
        self.assertEqual(self.size(), [2768, 1372])
        self.shows_png(scale=15)

    def test_live_firmware_opens_it(self):
        if not pathlib.Path(VLCD).with_name("vlcd-avr").exists():
            self.skipTest("vlcd-avr is not built")
        self.make_firmware("backpack.elf")
        self.open(command=("avr", "backpack.elf", "-m", "16x2", "--clock", "16MHz", "--backpack", "pcf8574", "--view"))
        self.press("End", "transfer 65 of 65")
        self.xdotool("key", "q")
        self.assertEqual(self.viewer.wait(30), 0)

    def test_with_no_display_it_points_to_png(self):
        self.refused("view", self.write("s", SCRIPT), "-m", "16x2", saying=["no display", "--png"], env={"ASAN_OPTIONS": "detect_leaks=0"})
