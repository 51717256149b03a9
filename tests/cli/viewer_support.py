"""Drives the window under Xvfb, with real key and mouse events."""
import os
import subprocess
import time

from PIL import Image, ImageGrab

from support import VLCD, Case

SCRIPT = ('cmd 38 0C; data "one"; at 100ms; cmd 01; wait 1ms; data "X"; wait 5ms; data "two"; '
          'at 200ms; data "!"; at 400ms')


class Window(Case):
    screen = "2800x1500x24"

    def start_display(self, *options):
        reader, writer = os.pipe()
        server = subprocess.Popen(["Xvfb", "-displayfd", str(writer), "-screen", "0", self.screen, "-nolisten", "tcp",
                                   *options],
                                  pass_fds=[writer], stderr=subprocess.DEVNULL)
        self.addCleanup(server.wait)
        self.addCleanup(server.terminate)
        os.close(writer)
        with os.fdopen(reader) as number:
            self.display = ":" + number.readline().strip()
        # SDL and the X libraries keep allocations until exit.
        self.environment = {**os.environ, "DISPLAY": self.display, "SDL_VIDEODRIVER": "x11",
                            "SDL_RENDER_DRIVER": "software",
                            "SDL_FRAMEBUFFER_ACCELERATION": "0", "GDK_SCALE": "", "SDL_VIDEO_X11_XRANDR": "0",
                            # Xvfb's RandR has no DPI
                            "ASAN_OPTIONS": "detect_leaks=0"}

    def open(self, *arguments, server=(), script=SCRIPT, command=("view", "s", "-m", "16x2", "--scale", "8")):
        self.start_display(*server)
        self.write("s", script)
        self.viewer = subprocess.Popen([VLCD, *command, *arguments], cwd=self.folder, env=self.environment,
                                       stdout=subprocess.DEVNULL)
        self.addCleanup(self.viewer.wait)
        self.addCleanup(self.viewer.kill)
        self.window = self.xdotool("search", "--sync", "--onlyvisible", "--name", " - vlcd").split()[0]
        self.xdotool("windowmove", self.window, 0, 0, "windowfocus", "--sync", self.window, "mousemove", 5, 5)

    def xdotool(self, *arguments):
        return self.call("xdotool", *arguments, env=self.environment).out

    def eventually(self, condition):
        deadline = time.monotonic() + 90
        while time.monotonic() < deadline:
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
        return [int(line.split("=")[1])
                for line in self.xdotool("getwindowgeometry", "--shell", self.window).split()[3:5]]

    def pixels(self, box=None):
        return ImageGrab.grab(box or (0, 0, *self.size()), xdisplay=self.display).convert("RGB").tobytes()

    def locate(self, name):
        """The box in which the window shows that picture, or None."""
        with Image.open(self.folder / name) as png:
            width, height, picture = png.width, png.height, png.convert("RGB").tobytes()
        rows = [picture[3 * width * y:3 * width * (y + 1)] for y in range(height)]
        pixels, pitch = self.pixels(), 3 * self.size()[0]
        at = pixels.find(rows[0])
        whole = at >= 0 and all(pixels.startswith(row, at + y * pitch) for y, row in enumerate(rows))
        return (at % pitch // 3, at // pitch, width, height) if whole else None

    def shows_png(self, *arguments, scale=8, module="16x2", trace="s"):
        self.vlcd("run", trace, "-m", module, "--png", "p.png", "--scale", scale, *arguments, status=None)
        self.eventually(lambda: self.locate("p.png"))
        return self.locate("p.png")

    def find(self, colour, box=None):
        """Where the window has exactly that colour, in reading order."""
        left, top, right, bottom = box or (0, 0, *self.size())
        pixels, wanted = self.pixels((left, top, right, bottom)), bytes.fromhex(colour)
        return [(left + at // 3 % (right - left), top + at // 3 // (right - left))
                for at in range(0, len(pixels), 3) if pixels[at:at + 3] == wanted]

    def click(self, x, y, button=1):
        self.xdotool("mousemove", x, y, "click", button)
