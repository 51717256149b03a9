"""The window, under Xvfb, with real key and mouse events."""
import os
import pathlib
import subprocess
import time

from PIL import Image, ImageGrab

from support import ROOT, VLCD, Case

SCRIPT = 'cmd 38 0C; data "one"; at 100ms; cmd 01; wait 1ms; data "X"; wait 5ms; data "two"; at 200ms; data "!"; at 400ms'


class Viewer(Case):
    def start_display(self, *options):
        reader, writer = os.pipe()
        server = subprocess.Popen(["Xvfb", "-displayfd", str(writer), "-screen", "0", "2800x1500x24", "-nolisten", "tcp", *options],
                                  pass_fds=[writer], stderr=subprocess.DEVNULL)
        self.addCleanup(server.wait)
        self.addCleanup(server.terminate)
        os.close(writer)
        with os.fdopen(reader) as number:
            self.display = ":" + number.readline().strip()
        # SDL and the X libraries keep allocations until exit.
        self.environment = {**os.environ, "DISPLAY": self.display, "SDL_VIDEODRIVER": "x11", "SDL_RENDER_DRIVER": "software",
                            "SDL_FRAMEBUFFER_ACCELERATION": "0", "GDK_SCALE": "", "SDL_VIDEO_X11_XRANDR": "0",  # Xvfb's RandR has no DPI
                            "ASAN_OPTIONS": "detect_leaks=0"}

    def open(self, *arguments, server=(), command=("view", "s", "-m", "16x2")):
        self.start_display(*server)
        self.write("s", SCRIPT)
        self.viewer = subprocess.Popen([VLCD, *command, *arguments], cwd=self.folder, env=self.environment, stdout=subprocess.DEVNULL)
        self.addCleanup(self.viewer.wait)
        self.addCleanup(self.viewer.kill)
        self.window = self.xdotool("search", "--sync", "--onlyvisible", "--name", " - vlcd").split()[0]
        self.xdotool("windowmove", self.window, 0, 0, "windowfocus", "--sync", self.window, "mousemove", 5, 5)

    def xdotool(self, *arguments):
        return self.call("xdotool", *arguments, env=self.environment).out

    def eventually(self, condition):
        for _ in range(600):
            if condition():
                return
            time.sleep(0.05)
        self.fail(f"the window is still at: {self.title()}")

    def title(self):
        return self.xdotool("getwindowname", self.window)

    def press(self, keys, title):
        self.xdotool("key", *keys.split())
        self.eventually(lambda: title in self.title())

    def size(self):
        return [int(line.split("=")[1]) for line in self.xdotool("getwindowgeometry", "--shell", self.window).split()[3:5]]

    def pixels(self, box=None):
        return ImageGrab.grab(box or (0, 0, *self.size()), xdisplay=self.display).convert("RGB").tobytes()

    def shows_png(self, *arguments, corner=(16, 16)):
        self.vlcd("run", "s", "-m", "16x2", "--png", "p.png", *arguments, status=None)
        with Image.open(self.folder / "p.png") as png:
            box, expected = (*corner, corner[0] + png.width, corner[1] + png.height), png.convert("RGB").tobytes()
        self.eventually(lambda: self.pixels(box) == expected)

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
        panel = (width - 400, 200, width, height - 80)
        before = self.pixels(panel)
        self.xdotool("mousemove", 16 + 86, 16 + 50)
        self.eventually(lambda: self.pixels(panel) != before)
        self.xdotool("mousemove", width - 20, height - 30, "mousedown", 1, "mousemove", width * 3 // 8, 100, "mouseup", 1)
        self.eventually(lambda: "transfer 10 of 11" in self.title())
        self.shows_png("--at", "150ms")

    def test_resizing_redraws_at_the_largest_scale_that_fits(self):
        self.open("--at", "400ms")
        self.vlcd("run", "s", "-m", "16x2", "--png", "p.png", "--scale", "13", status=1)
        with Image.open(self.folder / "p.png") as png:
            self.xdotool("windowsize", self.window, png.width + 444, 900)
        self.shows_png("--scale", "13")

    def test_a_dense_display_gets_twice_the_pixels(self):
        self.open("--at", "400ms", server=("-dpi", "192"))
        self.shows_png("--scale", "16", corner=(32, 32))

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
