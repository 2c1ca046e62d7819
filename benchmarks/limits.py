"""How soon input past the limits is refused, with the address space capped at 3 GB (Linux only)."""

import resource
import subprocess
import sys
import tempfile
import time
from pathlib import Path

from benchmarks.common import header, row
from tests.files.test_limits import PAST_THE_LIMITS

_CAP = 3 * 2**30


def main() -> None:
    header(["Input", "Exit status", "Seconds"])
    with tempfile.TemporaryDirectory() as folder:
        for case, (name, make, words) in PAST_THE_LIMITS.items():
            (path := Path(folder, name)).write_bytes(make())
            start = time.perf_counter()
            done = subprocess.run(
                [sys.executable, "-m", "layoutopt", "check", str(path)],
                preexec_fn=lambda: resource.setrlimit(resource.RLIMIT_AS, (_CAP, _CAP)),
                capture_output=True,
                text=True,
                check=False,
            )
            row(
                case,
                done.returncode if words in done.stderr else done.stderr[-300:],
                f"{time.perf_counter() - start:.1f}",
            )


if __name__ == "__main__":
    main()
