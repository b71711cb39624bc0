"""Falsifies each claim, state and step of a certificate that odecert made, one at a time."""
import copy
import json
import re
from fractions import Fraction

import support
from builder import CheckerCase, real

STATEMENT = """\
ode bessel
  start r = 0, y = 1, v = 0
  y' = v
  v' + v/r = -y
end
ode spring
  start t = 0, x = 1, v = 0
  x' = v
  v' = -x
end
claim before_zero: bessel.y(2.4) > 0
claim after_zero: bessel.y(2.41) < 0
claim falling: for r in [1, 3]: bessel.v(r) <= -0.3
claim late: spring.x(40) in [-0.667, -0.666]
claim early: spring.v(-7) >= 0.65
"""
FALSE_CLAIMS = [("(2.4) > 0", "(2.4) > 0.0026"), ("(2.41) < 0", "(2.41) < -0.0027"),
                ("<= -0.3", "<= -0.34"), ("[-0.667,", "[-0.6669,"), ("-0.666]", "-0.66694]"),
                (">= 0.65", ">= 0.657")]


def value(text):
    sign, whole, fraction, exponent = re.match(r"(-?)0x(\w+?)(?:\.(\w+))?p(.*)", text).groups("")
    return int(sign + whole + fraction, 16) * Fraction(2) ** (int(exponent) - 4 * len(fraction))


def step_lists(node):
    """Each list of steps in a certificate."""
    if isinstance(node, dict) and "forward" in node:
        yield from (node["forward"], node["backward"])
    elif isinstance(node, (dict, list)):
        for inner in node.values() if isinstance(node, dict) else node:
            yield from step_lists(inner)


class Falsified(CheckerCase):
    def setUp(self):
        super().setUp()
        result = support.odecert("prove", self.write("x.thm", STATEMENT))
        self.assertEqual(result.returncode, 0, result.stderr)
        self.proof = json.loads((self.folder / "x.cert.json").read_text())
        self.verified(STATEMENT, self.proof)

    def each_step(self):
        """A fresh copy of the proof for each step, with that step's list and index."""
        count = 0
        for number, steps in enumerate(step_lists(self.proof)):
            for index in range(len(steps)):
                forged = copy.deepcopy(self.proof)
                count += 1
                yield forged, list(step_lists(forged))[number], index
        self.assertGreater(count, 5)

    def test_each_claim(self):
        for old, new in FALSE_CLAIMS:
            self.assertEqual(STATEMENT.count(old), 1)
            self.rejected(STATEMENT.replace(old, new), self.proof, "REJECTED: claim ")

    def test_each_step_dropped(self):
        for forged, steps, index in self.each_step():
            del steps[index]
            self.rejected(STATEMENT, forged, "step")

    def test_each_step_doubled(self):
        for forged, steps, index in self.each_step():
            steps.insert(index, steps[index])
            self.rejected(STATEMENT, forged, f"ward step {index + 1}")

    def test_each_state_of_each_step_moved(self):
        for number in (0, 1):
            for forged, steps, index in self.each_step():
                state = steps[index]["states"][number]
                series = state["taylor"][0]
                series[1] = real(value(series[1]) + 3 * value(state["remainder"]))
                state["box"] = [real(-64), real(64)]
                steps[index]["bits"] += 200
                self.rejected(STATEMENT, forged, "is not below the remainder")

    def test_each_box_emptied(self):
        for number in (0, 1):
            for forged, steps, index in self.each_step():
                box = steps[index]["states"][number]["box"]
                box[1] = box[0]
                self.rejected(STATEMENT, forged, f"ward step {index}, state")
