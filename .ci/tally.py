#!/usr/bin/env python3
"""Counts the test cases in the logs of one step, and prints "PASSED FAILED".

A log is Meson's testlog.json, or the output of Python's unittest. Boost.Test and unittest report their own counts.
"""
import json
import re
import sys
from pathlib import Path


def count(output: str, succeeded: bool) -> tuple[int, int]:
    def total(pattern: str) -> int:
        return sum(map(int, re.findall(pattern, output, re.MULTILINE)))

    failed = total(r"(\d+) test cases? out of \d+ failed") + total(r"(?:failures|errors)=(\d+)")
    ran = total(r"^Ran (\d+) tests?") - total(r"skipped=(\d+)")
    passed = total(r"(\d+) test cases? out of \d+ passed") + (max(ran - failed, 0) if ran else 0)
    return passed, failed if failed or succeeded else 1


def main() -> None:
    log = Path(sys.argv[1])
    text = log.read_text(errors="replace") if log.exists() else ""
    if log.suffix == ".json":
        runs = [json.loads(line) for line in text.splitlines()]
        counts = [count(run["stdout"] + run.get("stderr", ""), run["returncode"] == 0) for run in runs]
    else:
        counts = [count(text, True)]
    print(sum(passed for passed, _ in counts), sum(failed for _, failed in counts))


if __name__ == "__main__":
    main()
