"""Plants seeded one-line bugs in a copy of emu/, runs the quick tests on each, and lists the survivors."""
import argparse
import contextlib
import os
import random
import resource
import shutil
import signal
import subprocess
import sys
import tempfile
from collections import Counter
from pathlib import Path

from mutants import Mutant, mutants_of

ROOT = Path(__file__).resolve().parents[2]
# The cheapest first. Packaging, the window and firmware are slow, and lie outside emu/.
STAGES = [["-R", "^(emu|view|examples)/"], ["-L", "quick"]]
SECONDS = 300
MEMORY = 4 << 30


def limit_resources() -> None:
    """A planted bug may allocate or write without end. ASan reserves far more than it uses, and has its own limit."""
    if "--sanitize" not in sys.argv:
        resource.setrlimit(resource.RLIMIT_AS, (MEMORY, MEMORY))
    resource.setrlimit(resource.RLIMIT_FSIZE, (MEMORY, MEMORY))


def succeeds(command: list[str], tree: Path, seconds: int = SECONDS) -> bool:
    with subprocess.Popen(command, cwd=tree, stdout=subprocess.DEVNULL, stderr=subprocess.DEVNULL,
                          env={**os.environ, "TMPDIR": str(tree / "tmp")},
                          start_new_session=True, preexec_fn=limit_resources) as process:
        try:
            return process.wait(seconds) == 0
        except subprocess.TimeoutExpired:
            return False
        finally:
            with contextlib.suppress(ProcessLookupError):
                os.killpg(process.pid, signal.SIGKILL)


def passes(tree: Path) -> bool:
    ctest = ["ctest", "--test-dir", "build", "--stop-on-failure", "--timeout", "100", "--parallel", str(os.cpu_count())]
    return all(succeeds(ctest + stage, tree) for stage in STAGES)


def prepare(tree: Path, sanitize: bool) -> None:
    shutil.copytree(ROOT, tree, ignore=shutil.ignore_patterns("build", "build-*", ".git"))
    (tree / "tmp").mkdir()
    configure = ["cmake", "-B", "build", "-G", "Ninja", "-DCMAKE_BUILD_TYPE=None", "-DCMAKE_C_FLAGS=-O1",
                 f"-DVLCD_SANITIZE={int(sanitize)}"]
    if not (succeeds(configure, tree) and succeeds(["ninja", "-C", "build"], tree, 1200) and passes(tree)):
        sys.exit("The tests must pass before anything is planted; see tools/test")


def trial(tree: Path, mutant: Mutant, program: bytes) -> str:
    source = tree / mutant.path
    text = source.read_text()
    source.write_text(mutant.applied(text))
    try:
        if not succeeds(["ninja", "-C", "build"], tree):
            return "not compiled"
        if (tree / "build/bin/vlcd").read_bytes() == program:
            return "same code"
        return "survived" if passes(tree) else "caught"
    finally:
        source.write_text(text)


def main() -> None:
    parser = argparse.ArgumentParser(prog="tools/mutate", description=__doc__, allow_abbrev=False)
    parser.add_argument("--seed", type=int, default=1)
    parser.add_argument("--count", type=int, default=150, help="how many that change the compiled code")
    parser.add_argument("--under", default="emu", metavar="PATH", help="a folder or file to plant them in")
    parser.add_argument("--only", type=int, nargs="+", metavar="N", help="try these numbers again")
    parser.add_argument("--sanitize", action="store_true", help="under ASan and UBSan, which see leaks and overruns")
    arguments = parser.parse_args()
    tally: Counter[str] = Counter()
    with tempfile.TemporaryDirectory() as scratch:
        tree = Path(scratch, "vlcd")
        prepare(tree, arguments.sanitize)
        program = (tree / "build/bin/vlcd").read_bytes()
        paths = sorted(path.relative_to(tree) for path in tree.glob("emu/**/*.c"))
        mutants = [mutant for path in paths if path.is_relative_to(arguments.under)
                   for mutant in mutants_of(path, (tree / path).read_text())]
        random.Random(arguments.seed).shuffle(mutants)
        for number, mutant in enumerate(mutants, 1):
            if tally["caught"] + tally["survived"] == arguments.count:
                break
            if arguments.only and number not in arguments.only:
                continue
            outcome = trial(tree, mutant, program)
            tally[outcome] += 1
            if outcome == "survived":
                print(f"{number}: {mutant.described((tree / mutant.path).read_text())}", flush=True)
    print(", ".join(f"{tally[outcome]} {outcome}" for outcome in ("caught", "survived", "same code", "not compiled")))


if __name__ == "__main__":
    main()
