"""One test for each statement under tests/cases/, but for those that take long."""
import unittest

import runner

SLOW = ("heavy/*", "long/lorenz.thm", "long/kepler.thm")


class Cases(unittest.TestCase):
    pass


for case in sorted(runner.CASES.rglob("*.thm")):
    if not any(map(case.match, SLOW)):
        setattr(Cases, f"test_{case.parent.name}_{case.stem}".replace("-", "_"),
                lambda self, case=case: runner.run_case(case))
