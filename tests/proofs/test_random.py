"""Whole proofs of random problems whose solutions are known.

The enclosure must hold the truth. A claim moved just past the truth is false, so the certificate of
the true claim must not prove it. Run as a script, this file prints what the problems cover.
"""
import itertools
import random
import re
from collections import Counter
from decimal import Decimal

import support
from solvable import FAMILIES

PROBLEMS = 320
INPUTS = ("a", "k", "s", "t")
# Far below the width of any enclosure, and far above the error of the closed forms.
JUST_PAST = Decimal("1e-55")


class Problem:
    """A family, with a number or a range for each of its inputs."""

    def __init__(self, seed):
        draw = random.Random(seed)
        self.family = FAMILIES[seed % len(FAMILIES)]
        self.backward = seed // len(FAMILIES) % 2 == 1
        self.digits = draw.choice([5, 12, 20, 35])
        ranges = draw.choice([0, 0, 0, 1, 1, 2])
        while not self.choose_inputs(draw, ranges):
            pass

    def choose_inputs(self, draw, ranges):
        """Fails unless the solution is monotone in each input, with its extremes at corners."""
        def uniform(low, high):
            return Decimal(f"{draw.uniform(low, high):.6f}")

        reach = self.family.reach
        start = Decimal(0) if self.family.starts_at_origin else uniform(1, 1.9)
        elapsed = uniform(0.3 * reach, 0.8 * reach)
        lows = {"a": uniform(0.2, 0.8), "k": uniform(0.2, 1.4), "s": start,
                "t": start - elapsed if self.backward else start + elapsed}
        free = [name for name in INPUTS if name != "s" or not self.family.starts_at_origin]
        self.ranged = sorted(draw.sample(free, ranges))
        self.ends = {name: [low] for name, low in lows.items()}
        for name in self.ranged:
            width = Decimal(10) ** -draw.choice([1, 2, 4, 9])
            scale = min(Decimal(str(reach)), 1) if name in "st" else 1
            self.ends[name].append(lows[name] + width * scale)
        self.truths = [self.family.solution(*corner)
                       for corner in itertools.product(*self.ends.values())]
        return all(map(self.is_monotone, self.ranged))

    def is_monotone(self, name):
        low, high = self.ends[name]
        points = [low + (high - low) * Decimal(x) for x in ("0", "1e-6", "0.5", "0.999999", "1")]
        signs = set()
        for corner in itertools.product(*(self.ends | {name: [low]}).values()):
            inputs = dict(zip(INPUTS, corner))
            values = [self.family.solution(**(inputs | {name: x})) for x in points]
            signs |= {later.compare(earlier) for earlier, later in zip(values, values[1:])}
        return len(signs) == 1

    def statement(self, floor, ceiling):
        def term(name):
            return name if name in self.ranged else f"{self.ends[name][0]:f}"

        def span(name):
            return "{} in [{:f}, {:f}]".format(name, *self.ends[name])

        each = f"for {span('t')}: " if "t" in self.ranged else ""
        value = f"{each}flow({term('a')}, {term('k')}, {term('s')}).y({term('t')})"
        return "\n".join([
            "ode flow(a, k, s)", *self.family.lines, "end",
            *(f"param {span(name)}" for name in self.ranged if name != "t"),
            f"claim floor: {value} > {floor:f}", f"claim ceiling: {value} < {ceiling:f}",
            f"report y: {value}" + ("" if self.ranged else f" to {self.digits} digits"), ""])


class RandomProblems(support.Case):
    def check(self, problem):
        least, most = min(problem.truths), max(problem.truths)
        size = max(abs(least), abs(most))
        margin = size * Decimal(10) ** -(7 if problem.ranged else problem.digits)
        floor, ceiling = least - margin, most + margin
        text = problem.statement(floor, ceiling)
        statement = self.write("random.thm", text)
        proved = support.odecert("prove", "-j", 1, statement)
        self.assertEqual(proved.returncode, 0, text + proved.stderr)

        checked = support.odecheck(statement)
        self.assertEqual(checked.returncode, 0, text + checked.stderr)
        low, high = map(Decimal, re.search(r"^value y \[(\S+), (\S+)\]$", checked.stdout,
                                           re.M).groups())
        past = size * JUST_PAST
        self.assertTrue(low <= least + past and most - past <= high, text + checked.stdout)

        for claim, bounds in ("floor", (least + past, ceiling)), ("ceiling", (floor, most - past)):
            false_text = problem.statement(*bounds)
            moved = support.odecheck(self.write("random.thm", false_text))
            self.assertEqual((moved.returncode, moved.stdout), (1, ""), false_text)
            self.assertRegex(moved.stderr, rf"^REJECTED: .*\b{claim}\b")


for number in range(PROBLEMS):
    setattr(RandomProblems, f"test_{number:03}_{FAMILIES[number % len(FAMILIES)].name}",
            lambda self, seed=number: self.check(Problem(seed)))

if __name__ == "__main__":
    counts = Counter()
    for sample in map(Problem, range(PROBLEMS)):
        counts.update({"problems": 1, "singular starts": sample.family.starts_at_origin,
                       "backward": sample.backward, "with one range": len(sample.ranged) == 1,
                       "with two ranges": len(sample.ranged) == 2})
    print(len(FAMILIES), "families;", ", ".join(f"{n} {what}" for what, n in counts.items()))
