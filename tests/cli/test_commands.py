"""The command line, its reports, and what happens to outputs when things go wrong."""
import html.parser
import json
import os
import pty
import re
import resource
import shutil
import signal
import subprocess
import xml.etree.ElementTree as xml

import jsonschema

import stimulus
from support import ROOT, SCRIPTS, VLCD, Case, rules

HELLO, HASTY = SCRIPTS / "hello.vlcd", SCRIPTS / "hasty.vlcd"


class Usage(Case):
    def test_help_and_version(self):
        self.assertRegex(self.vlcd("--version").out, r"^vlcd \d+\.\d+\.\d+\n$")
        for command in ["run", "decode", "view", "avr", "test", "signals", "modules", "explain"]:
            self.assertIn(f"  {command} ", self.vlcd("--help").out)
            self.assertIn(f"Examples:\n  vlcd {command}", self.vlcd(command, "--help").out)

    def test_bad_usage_says_what_to_do(self):
        run = ["run", HELLO, "-m", "16x2"]
        for arguments, message in [(["rnu"], "did you mean \"run\""), (["run", HELLO], "name one with -m"), (["run", "-m", "16x2"], "no INPUT"),
                                   (run + ["--pgn", "x"], "did you mean --png"), (run + ["--at", "5"], "a time with a unit"),
                                   (run + ["--png"], "needs a value"), (run + ["--allow", "bussy"], "did you mean \"busy\""),
                                   (run + ["--set", "vd=3"], "did you mean \"vdd\""), (run + ["--osc", "warp"], "slow, typ, fast"),
                                   (run + ["--text", "-", "--json", "-"], "two outputs"), (run + ["--update"], "--expect"),
                                   (run + ["--vcd", HELLO], "would overwrite"), (run + ["--png", "no/such/folder.png"], "cannot write"),
                                   (["run", HELLO, "-m", "l6x"], "did you mean"), (["explain", "nope"], "unknown rule")]:
            with self.subTest(message):
                self.refused(*arguments, saying=message)

    def test_faults_in_a_script_name_their_line(self):
        for line, message in [("cmd 1FF", "not a hexadecimal byte"), ("wiat 1ms", "did you mean \"wait\""), ("wait 5", "with a unit"),
                              ('data "open', "no closing quote"), ('data "Ж"', "no character 'Ж'"), ("at 1ns", "backwards"),
                              ("select 2", "from 1 to 1"), ("reset", "no reset pin"), ("vlcd-script 2", "version 1"), ("pin CS1=0", "no pin")]:
            self.refused("run", self.write("s", f"cmd 38\n\n{line}\n"), "-m", "16x2", saying=["s:3: ", message])

    def test_a_script_needs_no_header_and_a_title_is_no_script(self):
        for text in ["nibble 3 3 3 2\n", "C 0x38, 0x0C, 0x06, 0x01\n", "# a log\nwait 50 ms\nd 41 42 43 44"]:
            self.assertEqual(self.report(self.write("s", text))["input"]["format"], "script")
        self.assertEqual(self.report(self.write("s", "Data from bench 3\n" + stimulus.table(stimulus.four_bit())))["input"]["format"], "CSV")

    def test_scripts_drive_raw_pins_and_their_own_timing(self):
        script = "cmd 38 0C; wait 1ms; pin RS=1 DB=41; wait 1us; pin E=1; wait 139ns; pin E=0; wait 1ms; timing setup=1us; bus 8; data 42"
        report = self.report(self.write("s", script), status=1)
        self.assertEqual((report["screen"]["text"][0][:2], rules(report)), ("AB", ["pulse-width"]))

    def test_scripts_are_legal_on_every_controller(self):
        for setting in ["controller=HD44780U", "controller=KS0066U", "controller=SPLC780D", "rom=a00"]:
            for vdd in ("5", "3.3"):
                self.vlcd("run", HELLO, "-m", "20x4", "--set", setting, "--set", f"vdd={vdd}", "--osc", "slow", "--power-on", "0", "--fail-on", "warning")

    def test_what_decides_the_exit_status(self):
        for arguments, status in [([], 1), (["--allow", "busy"], 0), (["--fail-on", "never"], 0), (["--ideal"], 1), (["--osc", "fast"], 0),
                                  (["--osc=fast", "--fail-on=warning"], 1), (["--fail-on", "never", "--expect", "none.txt"], 1)]:
            self.vlcd("run", HASTY, "-m", "16x2", *arguments, status=status)

    def test_at_may_come_before_the_first_strobe(self):
        whole = stimulus.vcd(stimulus.four_bit())
        for moment in ("5us", "-1ms"):
            self.assertIn("▓" * 16, self.vlcd("run", self.write("t", whole), "-m", "16x2", "--at", moment, "--vcd", "out.vcd").out)
        self.refused("run", "t", "-m", "16x2", "--at", "5us", "--map", "E=0", saying="never strobed")

    def test_missing_helpers_say_what_to_install(self):
        shutil.copy(VLCD, self.folder / "vlcd")
        for command, package in [("avr", "libsimavr-dev"), ("view", "libsdl2-dev")]:
            self.assertIn(package, self.call("./vlcd", command, "x", "-m", "16x2", status=2, env={"PATH": ""}).err)

    def test_decode_folds_text_and_polls(self):
        script = self.write("s", 'n 3 3 3 2; c 28 0C; d "Hi there"; pace off; s ? ? ?; c 01')
        lines = [re.split(r"\s{2,}", line.strip())[2:] for line in self.vlcd("decode", script, "-m", "16x2", status=1).out.splitlines()]
        self.assertEqual(lines[5], ["WC 28", "Function Set: 4-bit, 2 lines, 5x8"])
        self.assertEqual(lines[7], ['WD 48 69 20 74.. Write "Hi there" to DDRAM 00 (with 3 polls)'])
        self.assertEqual(lines[8], ["WC 0_", "Lost nibble 0, instruction write", "[busy]"])
        self.assertEqual(len(self.vlcd("decode", script, "-m", "16x2", "--unfolded", status=1).out.splitlines()), 1 + 4 + 4 + 16 + 6 + 2)
        self.assertRegex(self.vlcd("decode", self.write("s", "c 38; pace off; s ? ? ? ?"), "-m", "16x2").out, "4 polls over .* busy")


class Reports(Case):
    def test_json_has_the_promised_keys(self):
        report = self.report(HASTY, status=1)
        finding = report["findings"][0]
        self.assertEqual((report["format"], report["module"], report["screen"]["text"][0]), (1, "16x2", "ettle: 85 C     "))
        self.assertEqual((finding["rule"], finding["severity"], finding["count"], finding["first_ns"]), ("busy", "error", 1, finding["places"][0]["at_ns"]))
        self.assertEqual({key: report["timing"]["pulse-width"][key] for key in ("symbol", "limit_ns", "worst_ns", "verdict")},
                         {"symbol": "tPW", "limit_ns": 140, "worst_ns": 190, "verdict": "pass"})
        self.assertEqual(report["timing"]["read-access"]["verdict"], "unseen")

    def test_the_terminal_draws_the_first_violation(self):
        trace = self.write("t", stimulus.vcd(stimulus.four_bit(width=100)))
        out = self.vlcd("run", trace, "-m", "16x2", status=1).out
        self.assertRegex(out, r"E    .{12}/‾{5}\\_.*\n.*\n {21}├─{5}┤ 100 ns measured\n {21}├─{11}┤ 140 ns required")

    def test_users_text_stays_text(self):
        name = "<script>&\"'\x1b[31m\udcff.vlcd"
        self.write(name, 'cmd 38 0C; data "<b>&amp;\\"]]>"; expect 1 "</pre>"; wait 0; data 41')
        done = self.vlcd("run", name, "-m", "16x2", "--json", "r.json", "--junit", "r.xml", "--html", "r.html", status=1)
        self.assertNotIn("\x1b", done.out)
        self.assertEqual(json.loads(self.read("r.json"))["screen"]["text"][0].rstrip(), '<b>&amp;"]]>')
        suite = xml.fromstring(self.read("r.xml"))[0]
        self.assertEqual((suite.get("name"), suite.get("failures"), len(suite.findall("*/failure"))), ("<script>&\"'?[31m?.vlcd", "2", 2))
        self.assertEqual(int(suite.get("tests")), len(suite))
        tags, parser = [], html.parser.HTMLParser()
        parser.handle_starttag = lambda tag, attributes: tags.append((tag, dict(attributes)))
        parser.feed(self.read("r.html"))
        self.assertNotIn("script", [tag for tag, _ in tags])
        self.assertIn("svg", [tag for tag, _ in tags])
        self.assertEqual({attributes["src"][:10] for _, attributes in tags if "src" in attributes}, {"data:image"})

    def test_colour_needs_a_terminal_and_honours_no_color(self):
        for refusal, coloured in [("", True), ("1", False)]:
            master, slave = pty.openpty()
            self.vlcd("run", HELLO, "-m", "16x2", capture_output=False, stdout=slave, env={**os.environ, "TERM": "xterm", "NO_COLOR": refusal})
            self.assertEqual(b"\x1b[" in os.read(master, 4096), coloured)
            os.close(master)
            os.close(slave)


class Outputs(Case):
    def assert_untouched(self):
        self.assertEqual({path.name: path.read_bytes() for path in self.folder.iterdir()}, {"old.png": b"old", "old.txt": b"old"})

    def setUp(self):
        super().setUp()
        self.run_over_old = ["run", HELLO, "-m", "16x2", "--text", self.write("old.txt", "old"), "--png", self.write("old.png", "old")]

    def test_a_full_disk_spares_every_old_file(self):
        self.refused(*self.run_over_old, saying="old.png: cannot write", preexec_fn=lambda: resource.setrlimit(resource.RLIMIT_FSIZE, (1000, 1000)))
        self.assert_untouched()
        self.refused(*self.run_over_old, "--json", "/dev/full", saying="No space left")
        self.assert_untouched()

    def test_a_closed_pipe(self):
        reader, writer = os.pipe()
        os.close(reader)
        self.refused(*self.run_over_old, "--json", "-", saying="Broken pipe", capture_output=False, stdout=writer, stderr=subprocess.PIPE)
        os.close(writer)
        self.assert_untouched()

    def test_an_interrupt_or_a_kill(self):
        for blow in (signal.SIGINT, signal.SIGKILL):
            arguments = ["run", "-", *self.run_over_old[2:], "--vcd", "new.vcd", "--gif", "new.gif"]
            with subprocess.Popen([VLCD, *arguments], cwd=self.folder, stdin=subprocess.PIPE, preexec_fn=lambda: signal.signal(signal.SIGINT, signal.SIG_DFL)) as process:
                process.stdin.write(b"cmd 38 0C\n" + b"data 41 # so much that the pipe must be drained first\n" * 9000)
                process.stdin.flush()
                process.send_signal(blow)
            self.assertEqual(process.returncode, -blow)
            self.assert_untouched()

    def test_a_fifo_is_written_in_place(self):
        os.mkfifo(self.folder / "fifo")
        with subprocess.Popen(["cat", "fifo"], cwd=self.folder, stdout=subprocess.PIPE) as reader:
            self.vlcd("run", HELLO, "-m", "16x2", "--text", "fifo")
            self.assertIn(b"Hello from vlcd!", reader.stdout.read())
        self.assertTrue((self.folder / "fifo").is_fifo())


class Documents(Case):
    def test_the_rules_page_is_the_programs_own_table(self):
        self.assertEqual((ROOT / "docs/rules.md").read_text("utf-8"), self.vlcd("explain", "--markdown").out)

    def test_the_schema_and_the_loader_agree(self):
        schema = json.loads((ROOT / "docs/module.schema.json").read_text())
        for path in (ROOT / "modules").glob("*.json"):
            jsonschema.validate(json.loads(path.read_text()), schema)
        keys = re.findall(r'^    \{"([$a-z_]+)",(?!.*of_run)', (ROOT / "emu/module/fields.c").read_text(), re.M)
        self.assertEqual(sorted(keys), sorted(schema["properties"]))

    def test_every_option_is_in_the_manual(self):
        manual = "".join(path.read_text("utf-8") for path in (ROOT / "docs").glob("*.md"))
        for command in ["run", "decode", "view", "avr", "test", "explain"]:
            for option in re.findall(r"^  (?:-m, )?(--[a-z0-9-]+)", self.vlcd(command, "--help").out, re.M):
                self.assertIn(option, manual)

    def test_links_lead_somewhere(self):
        for page in [ROOT / "README.md", *(ROOT / "docs").glob("*.md")]:
            for target in re.findall(r"\]\((?!http)([^)#]+)", page.read_text("utf-8")):
                self.assertTrue((page.parent / target).exists(), f"{page.name}: {target}")
