"""Installing, the .deb, and building other programs on the library."""
import os
import pathlib
import re
import shutil

from support import ROOT, VLCD, Case

BUILD = pathlib.Path(VLCD).parents[1]
CXX = '#include <vlcd/vlcd.h>\nint main() { vlcd *lcd = vlcd_open("20x4", nullptr, nullptr); int w; vlcd_dots(lcd, &w, nullptr); vlcd_close(lcd); return w != 100; }\n'

DRIVER = """vlcd *board;
static void put(int rs, int byte) { gpio_write(VLCD_RS, rs); vlcd_set_data(board, 0xFF, (uint8_t)byte);
    gpio_write(VLCD_E, 1); delay_us(1); gpio_write(VLCD_E, 0); delay_us(100); }
static void lcd_init(void) { gpio_write(VLCD_E, 0); delay_us(50000); put(0, 0x38); put(0, 0x0C); }
static void lcd_print(int column, int row, const char *text) { put(0, 0x80 | row << 6 | column); while (*text) put(1, *text++); }
"""


class Package(Case):
    def build_the_host_example(self, *options):
        self.call("cmake", "-S", ROOT / "examples/host", "-B", "consumer", *options)
        self.call("cmake", "--build", "consumer", "--parallel", "2")
        self.assertIn("100%: Checks: 3", self.call("consumer/test_lcd").out)
        line = 1 + next(n for n, text in enumerate((ROOT / "examples/host/lcd.c").read_text().splitlines()) if "/* the bug */" in text)
        self.assertIn(f"lcd.c:{line}: pulse-width", self.call("consumer/test_lcd_bug", status=1).out)

    def test_the_installed_tree(self):
        self.call("cmake", "--install", BUILD, "--prefix", "first")
        prefix = (self.folder / "first").rename(self.folder / "moved")
        library = next(prefix.rglob("libvlcd.so"))
        self.build_the_host_example(f"-DCMAKE_PREFIX_PATH={prefix}")

        self.assertNotRegex(next(prefix.rglob("vlcdConfig.cmake")).read_text(), r"/usr/|\.so")
        self.write("CMakeLists.txt", "cmake_minimum_required(VERSION 3.21)\nproject(user CXX)\nfind_package(vlcd REQUIRED)\n"
                                     "add_executable(user main.cpp)\ntarget_link_libraries(user vlcd::vlcd_static)\n")
        self.write("main.cpp", CXX)
        self.call("sh", "-c", "cmake -B user -DCMAKE_PREFIX_PATH=$PWD/moved && cmake --build user && user/user")

        declared = set(re.findall(r"VLCD_API [^(]*?(vlcd_\w+)\(", (prefix / "include/vlcd/vlcd.h").read_text()))
        self.assertEqual(set(self.call("nm", "-D", "--defined-only", "-j", library).out.split()), declared)
        self.assertIn("[libvlcd.so.1]", self.call("readelf", "-d", library).out)
        used = {name.split("@")[0] for name in self.call("nm", "-D", "--undefined-only", "-j", library).out.split()}
        self.assertEqual(used & {"exit", "_exit", "abort", "printf", "puts", "perror", "stdout", "stderr"}, set())
        self.assertEqual([name for name in used if re.search("casecmp|casestr|ctype|tolower|toupper", name)], [])  # they follow the locale

        environment = {**os.environ, "PKG_CONFIG_PATH": str(library.parent / "pkgconfig"), "LD_LIBRARY_PATH": str(library.parent)}
        self.call("sh", "-c", "c++ -Wall -Werror main.cpp $(pkg-config --cflags --libs vlcd) && ./a.out", env=environment)
        for shared in library.parent.glob("libvlcd.so*"):
            shared.unlink()
        self.call("sh", "-c", "c++ main.cpp $(pkg-config --cflags --libs --static vlcd) && ./a.out", env=environment)

    def test_the_manuals_snippets_run_as_c_and_as_cxx(self):
        port, check = re.findall(r"```c\n(.*?)```", (ROOT / "docs/library.md").read_text(), re.S)[:2]
        self.write("main.c", port + DRIVER + check + "int main(void) { return check_battery_screen(); }\n")
        for compiler in (["cc", "-std=c11"], ["c++", "-std=c++11", "-x", "c++"]):
            self.call(*compiler, "-Wall", "-Wpedantic", "-Werror", f"-I{ROOT}/emu/include", "main.c", f"-L{BUILD}/emu", "-lvlcd", f"-Wl,-rpath,{BUILD}/emu")
            self.write("battery.txt", "Battery\n")
            self.assertEqual(self.call("./a.out").out, "")
            self.write("battery.txt", "Mains\n")
            self.assertIn("the text differs", self.call("./a.out", status=1).out)

    def test_the_deb(self):
        self.call("cpack", "--config", BUILD / "CPackConfig.cmake", "-B", self.folder)
        deb = next(self.folder.glob("vlcd_*.deb"))
        self.assertIn("libzip", self.call("dpkg-deb", "--field", deb, "Depends").out)
        self.assertNotIn("E: ", self.call("lintian", "--allow-root", "--fail-on", "error", deb).out)
        self.call("dpkg-deb", "--extract", deb, "root")
        usr = self.folder / "root/usr"
        self.assertIn("4 passed", self.call(usr / "bin/vlcd", "test", usr / "share/vlcd/examples/suite.json").out)
        self.call(usr / "bin/vlcd", "run", usr / "share/vlcd/examples/scripts/hello.vlcd", "-m", "16x2", "--vcd", "t.vcd")
        self.assertIn("│Hello fr│", self.call(usr / "bin/vlcd", "run", "t.vcd", "-m", "wh0802a", "--png", "out.png").out)

        self.assertRegex((usr / "share/doc/vlcd/copyright").read_text(), r"(?s)vlcd-avr.*GPL-3")
        page = self.call("sh", "-c", f"zcat '{usr}/share/man/man1/vlcd.1.gz' | groff -man -ww -Tascii -P-cbou")
        self.assertEqual((page.err, "EXIT STATUS" in page.out), ("", True))
        for words, completion in [("de", "decode"), ("run t.vcd --ju", "--junit"), ("run -m wh4", "wh4004a"), ("explain busy-", "busy-marginal"),
                                  ("run --osc s", "slow"), ("view --board blu", "bluepill"), ("run --backpack mj", "mjkdz")]:
            script = (f". {usr}/share/bash-completion/completions/vlcd; COMP_WORDS=({usr}/bin/vlcd {words}); "
                      'COMP_CWORD=$((${#COMP_WORDS[@]} - 1)); _vlcd; echo "${COMPREPLY[*]}"')
            self.assertEqual(self.call("bash", "-c", script).out.strip(), completion)

    def test_fetch_content_from_a_git_url(self):
        source = self.folder / "source"
        for part in ("cmake", "emu", "fonts", "modules"):
            shutil.copytree(ROOT / part, source / part)
        shutil.copy(ROOT / "CMakeLists.txt", source)
        self.call("sh", "-c", "cd source && git init -q -b main && git add . && git -c user.name=test -c user.email=test@localhost commit -qm all")
        self.build_the_host_example(f"-DVLCD_GIT=file://{source}")

    def test_it_builds_with_zlib_alone_and_without_sdl_simavr_or_test_tools(self):
        self.call("cmake", "-S", ROOT, "-B", "bare", "-DBUILD_TESTING=OFF", "-DVLCD_VIEWER=OFF", "-DVLCD_AVR=OFF", "-DVLCD_STM32=OFF", "-DVLCD_HDL=OFF", "-DVLCD_ISAL=OFF", "-DCMAKE_BUILD_TYPE=Debug")
        self.assertNotIn("VLCD_CHECK", self.read("bare/CMakeCache.txt"))
        self.call("cmake", "--build", "bare", "--parallel", "2")
        self.assertEqual(os.listdir(self.folder / "bare/bin"), ["vlcd"])
        self.call("python3", "-m", "unittest", "test_formats.Formats", "test_formats.BadFiles",
                  env={**os.environ, "VLCD": str(self.folder / "bare/bin/vlcd"), "PYTHONPATH": str(ROOT / "tests/cli")})
