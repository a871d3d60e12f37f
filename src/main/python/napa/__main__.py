"""The command napa."""

import os
import subprocess
import sys

from napa import _java
from napa._errors import InputError, NapaError


def main() -> None:
    try:
        command = _java.command(sys.argv[1:], scratch=os.environ.get("TMPDIR"), terminal=sys.stderr.isatty())
    except (InputError, NapaError) as fault:
        print(f"Error: {fault}", file=sys.stderr)
        sys.exit(2 if isinstance(fault, InputError) else 1)
    if os.name == "posix":
        os.execve(command[0], command, _java.environment())
    sys.exit(subprocess.call(command, env=_java.environment()))


if __name__ == "__main__":
    main()
