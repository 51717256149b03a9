"""The one-line changes that can be planted in a C file."""
import re
from collections.abc import Iterator
from dataclasses import dataclass
from pathlib import Path

COMPARISONS = {"<": "<=", "<=": "<", ">": ">=", ">=": ">", "==": "!=", "!=": "==", "&&": "||", "||": "&&"}
COMPARISON = re.compile(r"(?<= )(?:[<>]=?|[=!]=|&&|\|\|)(?= |$)", re.M)
CONSTANT = re.compile(r"(?<![\w.])(?:0x[0-9A-Fa-f]+|\d+)(?=u?\b(?!\.))")
STATEMENT = re.compile(r"^ +(?:\*?[\w.>\[\]-]+ [|&^+-]?= .*|[\w.>-]+\(.*\)|[\w.>-]+\+\+);(?= *$)", re.M)
NOT_CODE = re.compile(r'/\*.*?\*/|"(?:\\.|[^"\\])*"|\'(?:\\.|[^\'\\])*\'|^#[^\n]*', re.S | re.M)
# The size of a buffer, as in "char text[80]", and the width of a bit-field.
SIZE = re.compile(r"(?:\bchar [^;(]*\w\[[^]]*|\bunsigned \w+ : )$")


@dataclass(frozen=True)
class Mutant:
    path: Path
    start: int
    end: int
    replacement: str

    def applied(self, text: str) -> str:
        return text[:self.start] + self.replacement + text[self.end:]

    def described(self, text: str) -> str:
        number = text.count("\n", 0, self.start)
        before, after = (version.split("\n")[number].strip() for version in (text, self.applied(text)))
        return f"{self.path}:{number + 1}\n    - {before}\n    + {after}"


def code_of(text: str) -> str:
    """The text with comments, strings and directives blanked, and all else in its place."""
    return NOT_CODE.sub(lambda found: re.sub(r"[^\n]", " ", found[0]), text)


def mutants_of(path: Path, text: str) -> Iterator[Mutant]:
    code = code_of(text)
    for found in COMPARISON.finditer(code):
        yield Mutant(path, *found.span(), COMPARISONS[found[0]])
    for found in CONSTANT.finditer(code):
        if not SIZE.search(code[code.rfind("\n", 0, found.start()) + 1:found.start()]):
            hexadecimal = found[0].startswith("0x")
            yield Mutant(path, *found.span(), hex(int(found[0], 16) ^ 1) if hexadecimal else str(int(found[0]) + 1))
    for found in STATEMENT.finditer(code):
        yield Mutant(path, *found.span(), ";")
