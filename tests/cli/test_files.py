"""No output lands on an input or on another output, and no stale report outlives a refusal."""
import json
import os
import shutil
from xml.etree import ElementTree

from support import ROOT, SCRIPTS, VLCD, Case


class Files(Case):
    def setUp(self):
        super().setUp()
        shutil.copy(SCRIPTS / "hello.vlcd", self.folder / "trace")
        shutil.copy(ROOT / "fonts/japanese.font", self.folder / "my.font")
        self.write("base.json", '{"extends": "16x2", "rom": "my.font"}')
        self.write("top.json", '{"extends": "base.json"}')
        (self.folder / "shots").mkdir()
        self.vlcd("run", "trace", "-m", "16x2", "--text", "g.txt", "--png", "shots/0001.png")
        os.symlink("trace", self.folder / "link")
        os.symlink("new", self.folder / "dangling")
        os.link(self.folder / "trace", self.folder / "hard.txt")

    def contents(self):
        return {path: path.read_bytes() for path in self.folder.rglob("*") if path.is_file()}

    def spares_all(self, *arguments, saying, **options):
        before = self.contents()
        self.refused(*arguments, saying=saying, **options)
        self.assertEqual(self.contents(), before)

    def suite(self, *tests, **defaults):
        return self.write("s.json", json.dumps({"defaults": {"module": "16x2", "trace": "trace", **defaults},
                                                "tests": tests}))

    def test_a_run(self):
        for arguments, saying in [
            ("--json ./link", "trace is an input"), ("--junit hard.txt", "trace is an input"),
            ("--png base.json", "base.json is an input"), ("--vcd my.font", "my.font is an input"),
            ("--expect hard.txt --update", "trace is an input"),
            ("--expect g.txt --text shots/../g.txt", "g.txt is an"),
            ("--text new --dots dangling", "two outputs"), ("--text ./new --dots shots/../new", "two outputs"),
            ("--expect shots/0001.png --frames shots/", "0001.png is an input"),
            ("--png more/0007.png --frames ./more", "overwritten by the frames"),
            ("--expect g.txt --expect-at 1ms=g.txt --update", "two outputs"),
        ]:
            with self.subTest(arguments):
                self.spares_all("run", "trace", "-m", "top.json", *arguments.split(), saying=saying)
        with open(self.folder / "trace") as trace:
            self.spares_all("run", "-", "-m", "16x2", "--html", "trace", stdin=trace, saying="standard input is an")
        self.vlcd("run", "trace", "-m", "top.json", "--text", "/dev/null", "--dots", "/dev/null", "--frames", ".")

    def test_a_suite(self):
        for tests, arguments, saying in [
            ([{}], "--json trace", "trace is an input"), ([{}], "--junit trace", "trace is an input"),
            ([{"expect": "g.txt"}, {"text": "g.txt"}], "", "g.txt is an input"), ([{"html": "s.json"}], "", "is an"),
            ([{"png": "a.png"}, {"png": "./a.png"}], "", "two outputs"), ([{"frames": "f"}] * 2, "", "two outputs"),
            ([{"expect": "g.txt"}] * 2, "--update", "two outputs"), ([{"mdoule": "x"}], "--junit trace", "mdoule"),
        ]:
            with self.subTest(tests=tests, arguments=arguments):
                self.spares_all("test", self.suite(*tests), *arguments.split(), saying=saying)
        self.vlcd("test", self.suite({"expect": "g.txt"}, {"expect": "g.txt"}))

    def test_status_2_leaves_the_error_in_the_junit_file(self):
        self.suite({"trace": "none", "junit": "r.xml"})
        for command in ["run none -m 16x2 --junit r.xml", "run trace --bogus --junit=r.xml", "test s.json",
                        "run trace -m nothing --junit r.xml", "test none.json --junit r.xml"]:
            with self.subTest(command):
                self.vlcd("run", "trace", "-m", "16x2", "--junit", "r.xml")
                self.call(VLCD, *command.split(), status=2)
                self.assertEqual(len(ElementTree.parse(self.folder / "r.xml").findall(".//error")), 1)

    def test_junit_names_are_unique_and_split_well(self):
        tests = [{"name": name, "expect": ["g.txt", "g.txt"]} for name in ("v1.2", "v1_2", "v1.2", "v1.2 (2)")]
        self.vlcd("test", self.suite(*tests), "--junit", "r.xml")
        cases = [(*case.get("classname").rsplit(".", 1), case.get("name"))
                 for case in ElementTree.parse(self.folder / "r.xml").iter("testcase")]
        self.assertEqual((len(set(cases)), {package for package, _, _ in cases}), (len(cases), {"vlcd"}))

    def test_a_key_replaces_its_default_in_either_spelling(self):
        self.write("other.txt", "X" + self.read("g.txt")[1:])
        self.vlcd("test", self.suite({"expect": "other.txt"}, ignore_cells="1,1,1,1"))
        self.vlcd("test", self.suite({"expect": "other.txt", "ignore-cells": "2,1,1,1"}, ignore_cells="1,1,1,1"),
                  status=1)
