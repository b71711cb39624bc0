"""Each rule of SPEC.md 1 and 2 that a statement can break, with the place and cause of its error.

A third entry is the line that the checker names, where that is another."""
import support
from reading import CLAIM, GROW, MARK, ReadingCase, place_of_mark

ODE = "ode a\n start t = 0, y = 1\n"
END = "end\nreport r: a.y(1)\n"

TOKENS = [
    ("report r: 2§x", "write a product with '*'"),
    ("report r: 1§e", "runs into 'e'"),
    ("report r: 1§e+", "runs into 'e'"),
    ("report r: 1§_000", "without separators"),
    ("report r: 0§x10", "runs into 'x'"),
    ("report r: 1§.", "digits on both sides"),
    ("report r: 1.2§.3", "one point"),
    ("report r: 1e2§.5", "one point"),
    ("param p in [1§..2]", "write a range as [1, 2]"),
    ("report r: §.5", "as in 0.5"),
    ("report r: 3 §− 1", "typographic minus"),
    ("report r: 3 §– 1", "typographic dash"),
    ("report r: 3 §× 1", "'*'"),
    ("report r: 3§²", "'^'"),
    ("report r:§\u00a03", "no-break space"),
    ("report r: 3§\u200b", "invisible"),
    ("report r: §π", "write pi"),
    ("let §θ = 1", "spell out Greek"),
    ("let caf§é = 1", "only ASCII"),
    ("claim c: 1 §≤ 2", "'<='"),
    (ODE + " y§’ = y\n" + END, "plain apostrophe"),
    ("report r: §|1|", "abs(x)"),
    ("report r: 2^§{3}", "grouped with"),
    ("report r: 5§!", "factorial"),
    ("report r: 1§;", "items end with their line"),
    ("§% remark\n" + CLAIM, "'#'"),
    (CLAIM + "§\ufeff", "byte-order mark"),
    ("lemma l §“text”\nend", "plain double quotes"),
    ('lemma l §"one\ntwo"\nend', "no closing"),
    ('lemma l "é" §$\nend', "unexpected character '$'"),
]

GRAMMAR = [
    ("report r: 2*§*3", "not '**'"),
    ("report r: 2 §pi", "needs its '*'"),
    ("report r: 2§(1 + 1)", "needs its '*'"),
    ("report r: (1)§(2)", "needs its '*'"),
    ("report r: 1§,5", "decimal comma"),
    ("param p in [0,5§, 1]", "decimal comma"),
    ("ode a\n start t = 0§,5, y = 1\nend", "decimal comma"),
    ("witness x near 1§,5", "decimal comma"),
    ("report r: §sqrt(1,5)", "decimal comma"),
    ("§// remark\n" + CLAIM, "'#'"),
    ("report r: (1 + 2§", "')' for the '(' at 1:11"),
    ("report r: (1 + 2\n§" + CLAIM, "')' for the '(' at 1:11"),
    ("report r: 1 + 2§)", "the end of the line"),
    ("report r: 1 +§", "a formula"),
    ("let x = 1 §+\n" + CLAIM, "unfinished", 2),
    (ODE + " y' = y §*\n z' = 1\nend", "unfinished", 4),
    ("report r: sqrt(§)", "empty brackets"),
    ("report r: 1 + §if 1 < 2 then 1 else 2", "needs brackets"),
    ("report r: if 1 §then 1 else 2", "'<', '<='"),
    ("report r: if 1 =§= 1 then 1 else 2", "not '=='"),
    ("report r: if 1 < 2 then 1§", "'else'"),
    ("report r: sum(j in [1, 2]§, j)", "':'"),
    ("claim §1 < 2", "its id and a colon"),
    ("claim c: 1§", "'<', '<=', '>', '>=' or 'in'"),
    ("claim c: 1 §= 1", "equality"),
    ("claim c: 1 §=< 2", "write '<='"),
    ("claim c: 1 < §= 2", "without a space"),
    ("claim c: 1 < 2 §< 3", "one comparison"),
    ("claim c: 1 < 2 §and 2 < 3", "one condition"),
    ("claim c: 1 in §(0, 2)", "ranges are closed"),
    ("claim c: 1 < 2 §for t in [0, 1]", "'for' comes first"),
    ("claim c: for t in [0, 1] §t < 2", "':'"),
    ("claim c: 1 < 2 §claim d: 1 < 2", "the end of the line"),
    ("report r: 1 to §0 digits", "from 1 to 4000"),
    ("report r: 1 to §1.5 digits", "whole number"),
    ("report r: 1 to §1e1 digits", "whole number"),
    ("report r: 1 to 5§", "'digits'"),
    ("§clam c: 1 < 2", "did you mean 'claim'"),
    ("§Report r: 1", "did you mean 'report'"),
    ("§x = 1", "'let'"),
    (CLAIM + "§end", "let, param"),
    ("§y' = y", "between 'ode NAME' and 'end'"),
    ("let f(§) = 1", "a name"),
    ("param p §= 1", "'in'"),
    ("witness x §= 1", "'near'"),
    ("witness x near 1 solving x §< 2", "'='"),
    ("include §part", "double quotes"),
    ("ode a §start t = 0, y = 1\n y' = y\nend", "the end of the line"),
    (ODE + " y' = y §end", "the end of the line"),
    (ODE + " y' = y\nend §" + CLAIM, "the end of the line"),
    (ODE + " y' = y\n§" + CLAIM, "'a' of line 1 has no 'end'"),
    (ODE + " y' = y§", "has no 'end'"),
    (ODE + " y'§' = y\n" + END, "first order"),
    (ODE + " y' §- y/t = 1\n" + END, "y' + k*y/r = G"),
    (ODE + " y' + y/t §+ y = 1\n" + END, "y' + k*y/r = G"),
    (ODE + " §y = 1\n" + END, "an equation such as"),
    (ODE + " let f§(x) = x\n" + END, "no arguments"),
    (ODE + " y' = y§'\n" + END, "derivative"),
    (GROW + "report r: grow(1).y§'(1)", "derivative"),
    (GROW + "report r: grow(1).y§", "the point"),
    (GROW + "report r: grow(1).y(1§, 2)", "')'"),
    (CLAIM + "lemma l\n §given fine\nend", "a text"),
    (CLAIM + 'lemma l "t" §given fine\nend', "the end of the line"),
    (CLAIM + 'lemma l "t"\n §gives fine\nend', "'given', 'yields' or 'end'"),
    (CLAIM + 'lemma l "t"\n§report r: 1', "has no 'end'"),
]

NAMES = [
    ("§", "no claim or report"),
    ("§let x = 1", "no claim or report"),
    ("let slope = 1\nreport r: §slpoe", "unknown name 'slpoe'; did you mean 'slope'?"),
    ("let U = 1\nlet v = 2\nreport r: §u", "did you mean 'U'?"),
    ("report r: §sqr(2)", "did you mean 'sqrt'?"),
    ("report r: §ln(2)", "log"),
    ("report r: §e^2", "exp(1)"),
    ("report r: §tan(1)", "sin(x)/cos(x)"),
    (GROW + "report r: §y", "grow(...).y(...)"),
    (GROW + "report r: §k", "unknown name 'k'"),
    (GROW + "report r: grow(1).§twic(1)", "did you mean 'twice'?"),
    (GROW + "report r: grow(1).§t(1)", "no state or let 't'"),
    (GROW + "report r: grow(1).§k(1)", "no state or let 'k'"),
    ("report r: §x\nlet x = 1", "before its declaration, at "),
    ("let x = §x\n" + CLAIM, "before its declaration"),
    ("param p in [0, §p]\n" + CLAIM, "before its declaration"),
    ("report r: for t in [0, §t]: t", "unknown name 't'"),
    ("report r: for t in [0, 1]: t\nreport s: §t", "unknown name 't'"),
    ("report r: sum(j in [1, §j]: 1)", "unknown name 'j'"),
    ("report r: sum(j in [1, 2]: 1) + §j", "unknown name 'j'"),
    ("let f(x) = §nowhere(x)\n" + CLAIM, "unknown name"),
    ("let f(x) = §later\nlet later = 1\n" + CLAIM, "before its declaration"),
    ("let f(x) = §grow(x)\n" + GROW + CLAIM, "before its declaration"),
    ("let x = §f(1)\nlet f(x) = x\n" + CLAIM, "before its declaration"),
    ("let f(x) = §g(x)\nreport r: f(1)\nlet g(x) = x", "'r' needs it before that"),
    ("let f(x) = §g(x, x)\nlet g(x) = x\n" + CLAIM, "takes 1 argument, but has 2"),
    ("report r: if 1 < 2 then 1 else §nowhere", "unknown name"),
    ("witness x near §nowhere\n" + CLAIM, "unknown name"),
    ("witness x near 1 solving x = §nowhere\n" + CLAIM, "unknown name"),
    (ODE + " y' = §u\n let u = y\n" + END, "before its declaration"),
    ("ode a\n let u = §y\n start t = 0, y = 1\n y' = u\n" + END, "before its declaration"),
    (ODE + " y' = §a.y(0)\n" + END, "before its declaration"),
    ("let x = 1\nlet §x = 2\n" + CLAIM, "already declared, at "),
    ("let x = 1\nparam §x in [0, 1]\n" + CLAIM, "already declared"),
    ("witness x near 1, §x near 2\n" + CLAIM, "already declared"),
    (GROW + "let §grow(x) = x\n" + CLAIM, "already declared"),
    ('let x = 1\nlemma l "t"\n yields §x in [0, 1]\nend\n' + CLAIM, "already declared"),
    (CLAIM + "report §fine: 1", "already declared"),
    (CLAIM + 'lemma §fine "t"\nend', "already declared"),
    ("let f(x, §x) = x\n" + CLAIM, "already declared"),
    ("ode a(y)\n start t = 0, §y = 1\n y' = y\nend\n" + CLAIM, "already declared"),
    ("ode a\n start t = 0, §t = 1\n t' = t\nend\n" + CLAIM, "already declared"),
    (ODE + " let §y = 1\n y' = y\n" + END, "already declared"),
    (GROW + "ode b(§twice) extends grow(1)\nend\n" + CLAIM, "already declared"),
    (GROW + "ode b extends grow(1)\n start §t = 0\n t' = 1\nend\n" + CLAIM, "already declared"),
    (GROW + "ode b extends grow(1)\n let u = §k\nend\n" + CLAIM, "unknown name 'k'"),
    (GROW + "ode b extends grow(§y)\nend\n" + CLAIM, "unknown name 'y'"),
    ("let §pi = 3\n" + CLAIM, "reserved"),
    ("let f(§if) = 3\n" + CLAIM, "reserved"),
    ("param §for in [0, 1]\n" + CLAIM, "reserved"),
    ("report r: sum(§max in [0, 1]: 1)", "reserved"),
    ("ode a\n start t = 0, §exp = 1\n exp' = 1\nend\n" + CLAIM, "reserved"),
    ("report r: §sqrt", "takes 1 argument, but has 0"),
    ("report r: §max(1)", "two or more"),
    ("report r: §pi(2)", "takes no arguments"),
    ("let x = 1\nreport r: §x(1 + x)", "needs its '*'"),
    ("let f(x) = x\nlet g(f) = §f(1)\n" + CLAIM, "takes no arguments"),
    (GROW + "report r: §grow.y(1)", "takes 1 argument, but has 0"),
    (ODE + " y' = §y(t)\n" + END, "without the variable"),
    (CLAIM + 'lemma l "t"\n given §fin\nend', "did you mean 'fine'?"),
    (CLAIM + 'lemma l "t"\n given §l\nend', "not an earlier claim or lemma"),
    ('lemma l "t"\n given §fine\nend\n' + CLAIM, "not an earlier claim or lemma"),
    ('report r: 1\nlemma l "t"\n given §r\nend', "but a report"),
]

ODES = [
    ("ode §a\nend\n" + CLAIM, "no start line"),
    ("ode a\n §start t = 0\nend\n" + CLAIM, "at least one state", 1),
    ("ode a\n §y' = 1\n start t = 0, y = 1\nend\n" + CLAIM, "before the equations"),
    (ODE + " §start z = 0\n y' = 1\n z' = 1\n" + END, "one start line"),
    ("ode a\n start t = 0, y = 1, §z = 1\n y' = 1\nend\n" + CLAIM, "'z' has no equation"),
    (ODE + " y' = 1\n §y' = 2\n" + END, "already has an equation"),
    (ODE + " y' = 1\n §t' = 2\n" + END, "not a state"),
    (ODE + " §Y' = 1\n" + END, "did you mean 'y'?"),
    (GROW + "ode b extends grow(1)\n §y' = 1\nend\n" + CLAIM, "already has an equation"),
    ("let x = 1\node b extends §x\nend\n" + CLAIM, "not an ode"),
    (GROW + "ode b extends §grow\nend\n" + CLAIM, "takes 1 argument"),
    (ODE + " y' + §y = 1\n" + END, "only k*y/r"),
    (ODE + " y' + 2/t§*y = 1\n" + END, "only k*y/r"),
    (ODE + " y' + y*2§/t = 1\n" + END, "only k*y/r"),
    (ODE + " y' + y§/2 = 1\n" + END, "only k*y/r"),
    (ODE + " y' + -y§/t = 1\n" + END, "only k*y/r"),
    (ODE + " let u = y\n y' + u§/t = 1\n" + END, "only k*y/r"),
    (ODE + " y' + §t*y/t = 1\n" + END, "the k of"),
    ("ode a\n start t = 0, y = §t\n y' = 1\n" + END, "a value in 'start'"),
    ("let y = 0\node a\n start t = §y, y = 1\n y' = 1\n" + END, "a value in 'start'"),
    (GROW + "ode a extends grow(1)\n start z = §twice\n z' = 1\n" + END, "a value in 'start'"),
    (ODE + " §y' = abs(y)\n" + END, "smooth"),
    (ODE + " §y' = min(t, 1)\n" + END, "smooth"),
    ("let f(x) = max(x, 0)\n" + ODE + " §y' = f(y)\n" + END, "smooth"),
    (ODE + " let u = abs(y)\n §y' = 0*u\n" + END, "smooth"),
    (GROW + ODE + " y' = grow(§y).y(1)\n" + END, "an argument of a solution"),
    (GROW + ODE + " y' = grow(1).y(§t)\n" + END, "the point"),
    ("let f(x) = g(x)\node a\n start t = 0, y = f(0)\n y' = 1\nend\nlet g(x) = §a.y(x)\n"
     "report r: a.y(1)", "depends on itself", 1),
]

TYPES = [
    (GROW + "report r: §grow(1)", "as in grow(1).y(1)"),
    (GROW + "claim c: 1 < §grow(1)", "a number is needed"),
    (GROW + "let s = grow(1)\nreport r: §s^1", "a number is needed"),
    (GROW + "report r: sum(j in [1, 1]: §grow(1)).y(1)", "a number is needed"),
    (GROW + "param p in [0, §grow(1)]\n" + CLAIM, "a number is needed"),
    (GROW + "report r: grow(§grow(1)).y(1)", "a number is needed"),
    (GROW + "report r: grow(1).y(§grow(1))", "a number is needed"),
    (GROW + "ode a extends grow(§grow(1))\n" + END, "a number is needed"),
    (GROW + ODE + " let s = §grow(1)\n y' = 1\n" + END, "a number is needed"),
    ("let x = 1\nreport r: x.§y(1)", "only a solution"),
    ("report r: if §pi < 4 then 1 else 2", "exact"),
    ("report r: if 1 < §1e10 then 1 else 2", "exact"),
    ("report r: if 1§/0 < 1 then 1 else 2", "exact"),
    ("report r: if §max(1, 2) < 3 then 1 else 2", "exact"),
    ("report r: sum(j in [1, §2.5]: j)", "exact whole numbers"),
    ("param p in [1, 1]\nreport r: product(j in [§p, 2]: j)", "exact whole numbers"),
    ("report r: §min(j in [2, 1]: j)", "empty range"),
    ("report r: §max(j in [2, 1]: j)", "empty range"),
    ("let f(x) = §f(x)\nreport r: f(1)", "depends on itself"),
]


class Errors(ReadingCase):
    def check_all(self, faults):
        for fault in faults:
            self.check_error(*fault)

    def test_tokens(self):
        self.check_all(TOKENS)

    def test_grammar(self):
        self.check_all(GRAMMAR)

    def test_names(self):
        self.check_all(NAMES)

    def test_odes(self):
        self.check_all(ODES)

    def test_types(self):
        self.check_all(TYPES)

    def test_the_generator_shows_the_line_and_a_caret(self):
        path = self.write("s.thm", "\ufefflet rate = 1\r\n\treport r: 2*raet # é\r\n")
        self.assertEqual(support.odecert("print", path).stderr,
                         f"{path}:2:14: error: unknown name 'raet'; did you mean 'rate'?\n"
                         "   report r: 2*raet # é\n"
                         "               ^\n")

    def test_a_long_line_is_cut_around_the_caret(self):
        path = self.write("s.thm", "report r: " + "1 + " * 200 + "oops" + " + 1" * 200)
        _, line, caret = support.odecert("print", path).stderr.splitlines()
        self.assertLess(len(line), 220)
        self.assertEqual(line.index("oops"), caret.index("^"))

    def test_errors_in_the_expression_of_eval(self):
        path = self.write("s.thm", GROW)
        for marked, cause in [("§", "a formula"), ("1 + §grw(1).y(1)", "did you mean 'grow'?"),
                              ("§grow(1)", "a number is needed"), ("2 §− 1", "typographic minus"),
                              ("1\n§" + CLAIM, "the end of the expression")]:
            with self.subTest(marked):
                error = self.error_of(support.odecert("eval", path, marked.replace(MARK, "")))
                self.assertEqual(error[:3], ("<expression>", *place_of_mark(marked)))
                self.assertIn(cause, error[3])
