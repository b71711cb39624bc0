"""One test for each statement under tests/cases/, but for those in heavy/, which take long."""
import unittest

import runner


class Cases(unittest.TestCase):
    pass


for case in sorted(runner.CASES.rglob("*.thm")):
    if not case.match("heavy/*"):
        setattr(Cases, f"test_{case.parent.name}_{case.stem}".replace("-", "_"),
                lambda self, case=case: runner.run_case(case))
