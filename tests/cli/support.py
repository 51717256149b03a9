"""Runs the built program in an empty folder. CTest sets VLCD to its path."""
import json
import os
import pathlib
import shutil
import subprocess
import tempfile
import unittest

VLCD = os.environ["VLCD"]
ROOT = pathlib.Path(__file__).resolve().parents[2]
SCRIPTS = ROOT / "examples/scripts"


class Case(unittest.TestCase):
    maxDiff = None

    def setUp(self):
        folder = tempfile.TemporaryDirectory()
        self.addCleanup(folder.cleanup)
        self.folder = pathlib.Path(folder.name)

    def write(self, name, content):
        path = self.folder / name
        path.write_bytes(content if isinstance(content, bytes) else content.encode())
        return name

    def read(self, name):
        return (self.folder / name).read_text("utf-8")

    def call(self, *command, status=0, **options):
        done = subprocess.run([str(word) for word in command], cwd=self.folder, timeout=280,
                              **{"capture_output": True, **options})
        done.out, done.err = ((stream or b"").decode(errors="replace") for stream in (done.stdout, done.stderr))
        self.assertIn(done.returncode, [0, 1] if status is None else [status], done.err + done.out[-3000:])
        return done

    def make_firmware(self, target):
        """Builds in a copy, since make cannot take a checkout with a space in its path."""
        shutil.copytree(ROOT / "examples/avr", self.folder / "avr", dirs_exist_ok=True)
        self.call("make", "-s", "-f", "avr/Makefile", target)

    def vlcd(self, *arguments, **options):
        return self.call(VLCD, *arguments, **options)

    def report(self, trace, *arguments, module="16x2", command="run", status=0, **options):
        return json.loads(self.vlcd(command, trace, "-m", module, "--json", "-", *arguments, status=status, **options).out)

    def refused(self, *arguments, saying, **options):
        message = self.vlcd(*arguments, status=2, **options).err
        for part in [saying] if isinstance(saying, str) else saying:
            self.assertIn(part, message)
        return message


def rules(report):
    return sorted(finding["rule"] for finding in report["findings"])


def read_pbm(text):
    return text.split()[3:]
