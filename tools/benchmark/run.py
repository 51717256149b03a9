"""Times vlcd against other tools, checking its screen on every run."""
import argparse
import statistics
import subprocess
import sys
import tempfile
import time
from collections.abc import Callable
from dataclasses import dataclass
from pathlib import Path

import inputs

DECODER = "parallel:clk=E:clock_edge=falling:" + ":".join(f"d{bit}=DB{bit}" for bit in range(8))
MEMORY_LIMIT_MB = 32


@dataclass
class Case:
    name: str
    file: str
    make: Callable[[Path], None]
    peer: list[str]  # {} stands for the file; empty for a case that only shows growth
    target: float = 0  # how many times faster than the peer
    options: tuple[str, ...] = ("run",)


def avr_case(name: str, source: str, flags: list[str], wiring: str, target: float) -> Case:
    def build(path: Path) -> None:
        subprocess.run(["avr-gcc", "-mmcu=atmega328p", "-DF_CPU=16000000UL", "-std=gnu11", "-Os", "-gdwarf-4", *flags,
                        "-o", path, Path(__file__).with_name(source)], check=True)
    return Case(name, "fw.elf", build, ["simavr", "-m", "atmega328p", "-f", "16000000", "{}"], target,
                ("run", "--clock", "16MHz", "--map", wiring, "--idle", "20s", "--set", "controller=HD44780U"))


def build_stm32(path: Path) -> None:
    here = Path(__file__).parent
    board = here.parents[1] / "examples/stm32"
    for command in (["arm-none-eabi-gcc", "-mcpu=cortex-m3", "-mthumb", "-Os", "-g", "-ffreestanding", "-nostdlib",
                     "-DMEGAHERTZ=72", "-T", f"{board}/flash.ld", "-o", path.name, f"{here}/stm32.c", f"{board}/board.c"],
                    ["arm-none-eabi-objcopy", "-O", "binary", path.name, "fw.bin"],
                    ["cc", "-O2", "-o", "unicorn", f"{here}/unicorn.c", "-lunicorn"]):
        subprocess.run(command, cwd=path.parent, check=True)


def write_fst(path: Path) -> None:
    inputs.write_hdl_dump(path.with_suffix(".vcd"), 10_000)
    subprocess.run(["vcd2fst", path.with_suffix(".vcd"), path], check=True)


FST2VCD = 'fst2vcd {} | "$0" run - -m 16x2 --expect screen.txt'
STM32 = ("run", "--map", "RS=PB0,E=PB1,DB=PB12-15")
# The fast bound takes 2.03 s at 72 MHz, and its wait has 7 instructions in 11 cycles. The slow one runs beside it.
FAST_INSTRUCTIONS = round(2.03 * 72e6 * 7 / 11)
VCD2FST = ["vcd2fst", "{}", "out.fst"]
SIGROK = ["sigrok-cli", "-i", "{}", "-P", DECODER]
VIOLATING = ("run", "--ideal", "--fail-on", "never")
CASES = [
    Case("VCD, 2 million writes", "writes.vcd", lambda p: inputs.write_vcd(p, 2_000_000), VCD2FST, 10),
    Case("HDL dump, 1000 signals", "hdl.vcd", lambda p: inputs.write_hdl_dump(p, 10_000), VCD2FST, 8),
    Case("FST of that dump", "hdl.fst", write_fst, ["sh", "-c", FST2VCD, "{vlcd}"], 20),
    Case(".sr, 16 million samples", "sparse.sr", lambda p: inputs.write_session(p, 100, 160_000, "50 MHz"), SIGROK, 5),
    Case(".sr, dense", "dense.sr", lambda p: inputs.write_session(p, 100_000, 12, "200 kHz"), SIGROK, 20),
    Case("CSV, dense", "dense.csv", lambda p: inputs.write_csv(p, 100_000, 12, "200 kHz"),
         SIGROK + ["-I", "csv:header=true:samplerate=200000"], 20),
    avr_case("AVR, timer, bus on INT0/1", "delays.c", ["-DTIMER"], "RS=PB4,E=PB3,DB4=PD5,DB5=PD4,DB6=PD3,DB7=PD2", 4),
    avr_case("AVR, counted delays", "delays.c", [], "RS=PB4,E=PB3,DB=PC0-3", 20),
    avr_case("AVR, busy polling", "poll.c", [], "RS=PC0,RW=PC1,E=PC2,DB=PB", 0.9),
    Case("STM32, tick delays", "fw.elf", build_stm32, ["{vlcd}", *STM32, "{}", "-m", "16x2", "--no-skip"], 10, STM32),
    Case("STM32, with --no-skip", "fw.elf", build_stm32, ["./unicorn", "fw.bin", str(FAST_INSTRUCTIONS)], 0.5,
         (*STM32, "--no-skip")),
]
GROWTH = [
    Case("2 million writes", "a.vcd", lambda p: inputs.write_vcd(p, 2_000_000), []),
    Case("20 million writes", "b.vcd", lambda p: inputs.write_vcd(p, 20_000_000), []),
    Case("2 million, 10 times as slow", "c.vcd", lambda p: inputs.write_vcd(p, 2_000_000, 600_000), []),
    Case("2 million, all violating", "d.vcd", lambda p: inputs.write_vcd(p, 2_000_000, 1000, 100), [], 0, VIOLATING),
    Case("20 million, all violating", "e.vcd", lambda p: inputs.write_vcd(p, 20_000_000, 1000, 100), [], 0, VIOLATING),
]


def measure(command: list[str], folder: Path, check: bool) -> tuple[float, float]:
    """Seconds, and peak memory in MB."""
    began = time.perf_counter()
    # sigrok-cli's decoder can abort while shutting down, after all its work is done.
    subprocess.run(["time", "-q", "-f", "%M", "-o", "memory", *command], cwd=folder, check=check,
                   stdout=subprocess.DEVNULL, stderr=None if check else subprocess.DEVNULL)
    return time.perf_counter() - began, int((folder / "memory").read_text().split()[-1]) / 1024


def check_peer(command: list[str], folder: Path) -> None:
    """A peer that fails at once would make any ratio meaningless."""
    done = subprocess.run(command, cwd=folder, capture_output=True, text=True, timeout=120)
    if done.stdout.count("parallel-1") < 90 if command[0] == "sigrok-cli" else done.returncode:
        sys.exit(f"{command[0]} failed: {done.stderr[:500]}")


def run_case(case: Case, vlcd: str, runs: int) -> bool:
    with tempfile.TemporaryDirectory() as scratch:
        folder = Path(scratch)
        case.make(folder / case.file)
        size = (folder / case.file).stat().st_size / 1e6
        (folder / "screen.txt").write_text("\n".join(inputs.ROWS) + "\n")
        peer = [word.replace("{}", case.file).replace("{vlcd}", vlcd) for word in case.peer]
        if peer:
            check_peer(peer, folder)
        ours, theirs = [], []
        for _ in range(runs):
            ours.append(measure([vlcd, *case.options, case.file, "-m", "16x2", "--expect", "screen.txt"], folder, True))
            theirs += [measure(peer, folder, False)] if peer else []
    memory = max(peak for _, peak in ours)
    met = memory < MEMORY_LIMIT_MB
    line = f"{case.name:28} {size:7.1f} MB {statistics.median(t for t, _ in ours):7.3f} s {memory:5.1f} MB"
    if theirs:
        ratio = statistics.median(b[0] / a[0] for a, b in zip(ours, theirs))
        met &= ratio >= case.target
        line += (f"  {Path(peer[0]).name:10} {statistics.median(t for t, _ in theirs):6.3f} s {max(m for _, m in theirs):6.1f} MB"
                 f" {ratio:6.2f}x (target {case.target:g}x)")
    print(line + ("" if met else "  MISSED"), flush=True)
    return met


def main() -> int:
    parser = argparse.ArgumentParser(prog="tools/bench", description=__doc__)
    parser.add_argument("vlcd", help=argparse.SUPPRESS)
    parser.add_argument("--runs", type=int, default=7)
    parser.add_argument("--growth", action="store_true", help="show time and memory at ten times the size (needs 1.3 GB of disk)")
    parser.add_argument("--only", default="", metavar="WORD", help="run the cases whose name has this word")
    arguments = parser.parse_args()
    print(f"{'':28} {'input':>10} {'vlcd':>9} {'peak':>8}" + ("" if arguments.growth else "  peer, and how much faster vlcd is"))
    cases = [case for case in (GROWTH if arguments.growth else CASES) if arguments.only in case.name]
    return int(not all([run_case(case, str(Path(arguments.vlcd).resolve()), arguments.runs) for case in cases]))


if __name__ == "__main__":
    sys.exit(main())
