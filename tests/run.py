#!/usr/bin/env python3
"""Runs tests/*/test_*.py and the programs built from tests/*/*_test.c, several files at a time.

The programs under test are in $ODECERT_BUILD, by default build/.
"""
import argparse
import importlib
import json
import os
import resource
import subprocess
import sys
import tempfile
import time
import unittest
from concurrent.futures import ThreadPoolExecutor, as_completed
from dataclasses import asdict, dataclass, field
from pathlib import Path

import support

TESTS = support.ROOT / "tests"


@dataclass
class Outcome:
    passed: int = 0
    failed: int = 0
    skipped: list[str] = field(default_factory=list)
    log: str = ""
    cpu_seconds: float = 0.0


def run_module(path: Path) -> Outcome:
    """Runs one file's tests in this process. A test whose subtests fail counts once."""
    sys.path.insert(1, str(path.parent))
    suite = unittest.defaultTestLoader.loadTestsFromModule(importlib.import_module(path.stem))
    result = unittest.TestResult()
    suite.run(result)
    problems = result.failures + result.errors
    problems += [(test, "unexpected success\n") for test in result.unexpectedSuccesses]
    failed = {getattr(test, "test_case", test).id() for test, _ in problems}
    # A failed or skipped setUpClass is reported through a stand-in, which is not in testsRun.
    not_passed = {getattr(test, "test_case", test).id() for test, _ in problems + result.skipped
                  if isinstance(test, unittest.TestCase)}
    if result.testsRun == 0 and not problems and not result.skipped:
        return Outcome(failed=1, log="no tests in this file\n")
    usages = map(resource.getrusage, (resource.RUSAGE_SELF, resource.RUSAGE_CHILDREN))
    return Outcome(passed=result.testsRun - len(not_passed), failed=len(failed),
                   skipped=[f"{test}: {why}" for test, why in result.skipped],
                   log="".join(f"FAIL: {test}\n{trace}\n" for test, trace in problems),
                   cpu_seconds=sum(usage.ru_utime + usage.ru_stime for usage in usages))


def run_process(*command: object) -> tuple[int, str]:
    try:
        done = support.run(*command, cwd=support.ROOT, stdin=subprocess.DEVNULL,
                           stderr=subprocess.STDOUT, timeout=2 * support.TIMEOUT_SECONDS)
    except (OSError, subprocess.TimeoutExpired) as error:
        return 1, f"{error}\n"
    return done.returncode, f"{done.stdout}exit code {done.returncode}\n"


def run_file(path: Path) -> Outcome:
    if path.suffix == ".c":
        start = time.monotonic()
        code, log = run_process(support.BUILD / path.relative_to(support.ROOT).with_suffix(""))
        return Outcome(passed=int(code == 0), failed=int(code != 0), log=log,
                       cpu_seconds=time.monotonic() - start)
    with tempfile.NamedTemporaryFile("r") as result:
        code, log = run_process(sys.executable, Path(__file__).resolve(), "--result", result.name,
                                path)
        text = result.read()
    return Outcome(**json.loads(text)) if code == 0 and text else Outcome(failed=1, log=log)


def is_within(file: Path, paths: list[Path]) -> bool:
    return any(file.is_relative_to(path.resolve()) for path in paths)


def run_files(files: list[Path], jobs: int) -> bool:
    passed = failed = 0
    with ThreadPoolExecutor(jobs) as pool:
        futures = {pool.submit(run_file, file): file for file in files}
        for future in as_completed(futures):
            outcome = future.result()
            passed += outcome.passed
            failed += outcome.failed
            print(f"{'FAIL' if outcome.failed else 'ok':4} {outcome.cpu_seconds:5.1f} s  "
                  f"{futures[future].relative_to(support.ROOT)} ({outcome.passed})")
            for skipped in outcome.skipped:
                print(f"     skipped {skipped}")
            print(outcome.log if outcome.failed else "", end="", flush=True)
    print(f"{passed} passed, {failed} failed")
    return passed > 0 and failed == 0


def main() -> int:
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("paths", nargs="*", type=Path, default=[TESTS], help="files or folders")
    parser.add_argument("--except", dest="excluded", action="append", type=Path, default=[],
                        metavar="PATH", help="leave out this file or folder")
    parser.add_argument("-j", type=int, default=os.cpu_count() or 1, help="files at a time")
    parser.add_argument("--result", type=Path, help=argparse.SUPPRESS)
    arguments = parser.parse_args()
    if arguments.result:
        arguments.result.write_text(json.dumps(asdict(run_module(arguments.paths[0]))))
        return 0
    files = sorted([*TESTS.glob("*/test_*.py"), *TESTS.glob("*/*_test.c")])
    for path in arguments.paths:
        if not any(is_within(file, [path]) for file in files):
            parser.error(f"no tests in {path}")
    chosen = [file for file in files
              if is_within(file, arguments.paths) and not is_within(file, arguments.excluded)]
    return 0 if run_files(chosen, arguments.j) else 1


if __name__ == "__main__":
    sys.exit(main())
