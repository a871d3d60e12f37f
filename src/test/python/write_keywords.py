"""Writes napa/_keywords.py from the options that Java declares. Give it the class path of napa and Spark."""

import json
import subprocess
import sys
import textwrap
from pathlib import Path

FILE = Path(__file__).parents[2] / "main" / "python" / "napa" / "_keywords.py"
HEAD = '''"""The keywords and their help. src/test/python/write_keywords.py writes them from the declared options."""

import os
from collections.abc import Mapping, Sequence
from typing import Any, TypedDict

'''
NAMES = "str | Sequence[str]"
TYPES = {
    "switch": "bool",
    "path": "Any",
    "conditions": f"Mapping[str, Any] | {NAMES}",
    "KEY=VALUE": f"Mapping[str, Any] | {NAMES}",
    "LABEL": "str | float",
    "N": "int",
    "6|18|26": "int",
    **dict.fromkeys(["A,B", "TERM", "GLOB"], NAMES),
    **dict.fromkeys(["DIR", "FILE"], "str | os.PathLike[str]"),
    **dict.fromkeys(["A", "D", "E", "H", "P", "R", "SHARE"], "float"),
}
BY_NAME = {"contrast": "int | str", "f-test": "int | str", "value-column": NAMES}


def source(class_path):
    declared = json.loads(subprocess.check_output(["java", "-cp", class_path, "napa.cli.OptionList"]))
    inputs = "".join(f'    "{option["name"]}",\n' for option in declared["run"] if option["input"])
    classes = [keywords("Run", declared["run"]), keywords("NullCheck", declared["null-check"])]
    return "\n\n".join([f"{HEAD}INPUT_OPTIONS = {{\n{inputs}}}\n", *classes])


def keywords(title, options):
    helps = types = ""
    for option in options:
        name = option["name"].replace("-", "_")
        line = f"{name}: {option['help']}"
        helps += textwrap.fill(line, 116, initial_indent=" " * 4, subsequent_indent=" " * 8) + "\n"
        if name not in {"images", "table"}:
            types += f"    {name}: {BY_NAME.get(option['name']) or TYPES.get(option['kind'], 'str')}\n"
    return f'class {title}(TypedDict, total=False):\n    """Keywords:\n\n{helps}    """\n\n{types}'


if __name__ == "__main__":
    FILE.write_text(source(sys.argv[1]), encoding="utf-8")
