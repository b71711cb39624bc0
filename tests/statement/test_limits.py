"""The limits on statements (SPEC.md 8): both programs read up to each, and refuse past it."""
import os
import resource

from reading import CLAIM, ReadingCase


def names(count, form="x{}"):
    return ", ".join(form.format(i) for i in range(count))


def lines(count, form):
    return "".join(form.format(i, i + 1) + "\n" for i in range(count))


def states(count):
    return (f"ode a\n start t = 0, {names(count, 'y{} = 1')}\n" + lines(count, " y{}' = y0")
            + "end\nreport r: a.y0(1)")


def chain(count):
    return ("ode a0\n start t = 0, y = 1\n y' = y\nend\n"
            + lines(count - 1, "ode a{1} extends a{0}\nend") + f"report r: a{count - 1}.y(1)")


def graph_of_height(height):
    return "let x0 = pi\n" + lines(height - 1, "let x{1} = -x{0}") + CLAIM


def nested_calls(depth, innermost="x", its_depth=1):
    calls = depth - its_depth - 1
    return (f"{chain(2)}\nlet f0(x) = {innermost}\n" + lines(calls, "let f{1}(x) = f{0}(x)")
            + f"report s: f{calls}(1)")


# The limit, a part of the generator's message, and a statement of any size.
SHARP_LIMITS = [
    (1_000_000, "bytes", lambda n: CLAIM + "#" * (n - len(CLAIM))),
    (100, "characters", lambda n: f"report {'r' * n}: 1"),
    (5000, "characters", lambda n: f"report r: 0.{'1' * (n - 2)}"),
    (1_000_000, "exponent", lambda n: f"report r: 1e{n}"),
    (1_000_000, "exponent", lambda n: f"report r: 0e-000{n}"),
    (500, "levels", lambda n: "report r: " + "+".join(["1"] * n)),
    (500, "levels", lambda n: "report r: " + "^".join(["1"] * n)),
    (500, "levels", lambda n: "report r: " + "-" * (n - 1) + "1"),
    (500, "levels", lambda n: "report r: " + "sin(" * (n - 1) + "1" + ")" * (n - 1)),
    (500, "levels", lambda n: "report r: " + "if 1 < 0 then 1 else " * (n - 1) + "1"),
    (500, "nested", lambda n: "report r: " + "(" * n + "1" + ")" * n),
    (500, "nested", lambda n: "param p in [0, " + "(" * (n - 1) + "1" + ")" * (n - 1) + "]\n"
     + CLAIM),
    (64, "arguments", lambda n: f"let f({names(n)}) = 1\nreport r: f({names(n, '{}')})"),
    (5000, "levels", lambda n: f"report r: max({names(n, '{}')})"),
    (5000, "through calls", nested_calls),
    (5000, "through calls", lambda n: nested_calls(n, "sum(j in [1, 8]: j)", 5)),
    (5000, "through calls", lambda n: nested_calls(n, "a0.y(1)", 4)),
    (5000, "levels", graph_of_height),
    (256, "symbols", lambda n: lines(n, "param p{} in [0, 1]") + CLAIM),
    (256, "symbols", lambda n: lines(n, "report r{}: for t in [0, 1]: t")),
    (64, "states", states),
    (64, "odes", chain),
    (4000, "digits", lambda n: f"report r: 1 to {n} digits"),
]

FAR_PAST_LIMITS = [
    ("nested", "report r: " + "(" * 900_000),
    ("levels", "report r: " + "-" * 900_000 + "1"),
    ("levels", "report r: " + "2^" * 400_000 + "1"),
    ("levels", "report r: " + "if " * 300_000),
    ("nested", "report r: " + "sum(j in [" * 90_000),
    ("exponent", "report r: 1e" + "9" * 100),
    ("digits", f"report r: 1 to {2**64 + 5} digits"),
    ("through calls", "let f(n) = f(n + 1)\nreport r: f(0)"),
    ("through calls", "let f(n) = g(n)\node a(n)\n start t = 0, y = f(n + 1)\n y' = y\nend\n"
                      "let g(n) = a(n).y(1)\nreport r: f(0)"),
    ("nodes", "report r: sum(j in [-2e9, 2e9]: j*pi)"),
    ("formulas", "report r: sum(i in [1, 1e4]: sum(j in [1, 1e4]: 0" + " + 0" * 20 + "))"),
]


def cap_memory():
    if not os.environ.get("ODECERT_SANITIZED"):
        resource.setrlimit(resource.RLIMIT_AS, (10**9, 10**9))


class Limits(ReadingCase):
    def test_each_limit_is_sharp(self):
        for limit, cause, statement in SHARP_LIMITS:
            with self.subTest(statement(3)[:60], limit=limit):
                self.accepted(statement(limit))
                message = self.refused(statement(limit + 1))[0][3]
                self.assertIn(cause, message)
                self.assertIn(str(limit), message)

    def test_far_past_a_limit_within_one_gigabyte(self):
        for cause, statement in FAR_PAST_LIMITS:
            with self.subTest(statement[:60]):
                self.assertIn(cause, self.refused(statement, preexec_fn=cap_memory)[0][3])

    def test_files(self):
        self.write("empty.thm", "")
        self.accepted('include "empty.thm"\n' * 63 + CLAIM)
        for error in self.refused('include "empty.thm"\n' * 64 + CLAIM):
            self.assertEqual(error[:2], ("s.thm", 64))

    def test_included_bytes_count(self):
        self.write("half.thm", "#" * 500_000)
        self.accepted('include "half.thm"\n' + CLAIM)
        self.assertIn("bytes", self.refused('include "half.thm"\n' * 2 + CLAIM)[0][3])

    def test_a_call_is_expanded_once(self):
        """Otherwise this would take more than 2^120 steps."""
        self.accepted("let a(n) = if n = 0 then pi else sum(j in [0, n - 1]: a(j)*a(n - 1 - j))\n"
                      "report r: a(120)")

    def test_many_names(self):
        self.accepted(lines(10_000, "let x{0} = {0}") + "ode a\n start t = 0, y = 1\n"
                      + lines(5_000, " let u{0} = x{0}*y") + " y' = y\nend\nreport r: a.u7(1)")
