"""The tree is as docs/architecture.md says, and calls between its files go one way."""
import graphlib
import pathlib
import re
import subprocess
import unittest

from support import ROOT, VLCD


def calls():
    """Each source file, and the files whose symbols it uses."""
    build = pathlib.Path(VLCD).parents[1]
    objects = [path for top in ("emu", "tools") for path in (build / top).glob("CMakeFiles/*/**/*.c.o")]
    listing = subprocess.run(["nm", "-AgP", *objects], capture_output=True, text=True, check=True).stdout
    defined, used = {}, {}
    for top, file, name, kind in re.findall(r"(\w+)/CMakeFiles/\w[^/]*/(.*)\.o: (\S+) (\w)", listing):
        source = f"{top}/{file}"
        if not (ROOT / source).exists():
            continue
        used.setdefault(source, set())
        if kind == "U":
            used[source].add(name)
        else:
            defined[name] = source
    return {source: {defined[name] for name in names if name in defined} for source, names in used.items()}


def layer(source):
    return "/".join(source.split("/")[:2])


class Layout(unittest.TestCase):
    def setUp(self):
        self.rows = re.findall(r"^\| `((?:emu|tools)/\w+)/", (ROOT / "docs/architecture.md").read_text(), re.M)

    def test_no_files_call_each_other(self):
        graph = calls()
        self.assertIn("emu/lcd/dispatch.c", graph["emu/lcd/lcd.c"])
        self.assertEqual(len(list(graphlib.TopologicalSorter(graph).static_order())), len(graph))

    def test_a_folder_uses_only_those_above_it_in_the_table(self):
        upward = [(source, other) for source, others in calls().items() for other in others
                  if self.rows.index(layer(other)) > self.rows.index(layer(source))]
        self.assertEqual(upward, [])

    def test_the_table_has_every_folder(self):
        folders = [str(path.relative_to(ROOT)) for top in ("emu", "tools") for path in (ROOT / top).iterdir()
                   if path.is_dir() and path.name != "__pycache__"]
        self.assertEqual(sorted(self.rows), sorted(folders))
