"""What `odecert prove` refuses about witnesses, though the statement itself is legal."""
import support
from reading import CLAIM, GROW, MARK, ReadingCase, place_of_mark

X = "witness x near 1.4 solving x^2 = 2\n"
PINNED = X + "claim pin: x in [1.4, 1.5]\n"

REFUSED = [
    (X + CLAIM + "report §r: x", "'x', which no claim constrains"),
    (X + "let twice = 2*x\nlet f(a) = a + twice\nreport §r: f(1)", "'x'"),
    (X + GROW + "report §r: grow(x).y(1)", "'x'"),
    (X + GROW + "report §r: grow(1).twice(x)", "'x'"),
    (X + "ode a\n start t = 0, y = 1\n y' = x\nend\nreport §r: a.y(1)", "'x'"),
    (X + "ode a\n start t = x, y = 1\n y' = 1\nend\nreport §r: a.y(1)", "'x'"),
    (X + "param p in [0, x]\nreport §r: p", "'x'"),
    (X + "let first(a, b) = a\nclaim c: first(1, x) > 0\nreport §r: x", "'x'"),
    (PINNED + "witness z near 1\nreport §r: x + z", "'z'"),
    (PINNED + 'lemma l "t"\n yields §q in [0, x]\nend', "no claim given to the lemma 'l'"),
    (PINNED + CLAIM + 'lemma l "t"\n given fine\n yields §q in [x, 2]\nend', "'x'"),
    (PINNED + 'lemma k "t"\n given pin\n yields p in [0, x]\nend\n'
     'lemma l "t"\n yields §q in [p, x]\nend', "lemma 'l'"),
    ("§witness a near 1, b near 2 solving a + b = 3\n" + CLAIM, "has 1 for 2"),
    ("§witness a near 1 solving a = 1, a = 2\n" + CLAIM, "has 2 for 1"),
    ("witness §a near a + 1\n" + CLAIM, "uses 'a'"),
    ("witness §a near b, b near 1\n" + CLAIM, "uses 'b'"),
]

PROVED = [
    X + CLAIM,
    X + "report r: x\nclaim later: x in [1.4, 1.5]",
    X + "claim c: for t in [1.4, x]: t < 2\nreport r: x",
    PINNED + 'lemma l "t"\n yields q in [0, x]\n given pin\nend\nreport r: q',
    PINNED + 'lemma k "t"\n given pin\nend\nlemma l "t"\n given k\n yields q in [0, x]\nend',
    PINNED + 'lemma k "t"\n given pin\n yields p in [0, x]\nend\n'
    'lemma l "t"\n yields q in [p, 2]\nend',
    "witness a near 1, b near a + 1\nclaim c: a < b",
]


class Witnesses(ReadingCase):
    def test_refused(self):
        for marked, cause in REFUSED:
            with self.subTest(marked):
                path = self.write("s.thm", marked.replace(MARK, ""))
                self.accepted(path)
                _, line, column, message = self.error_of(support.odecert("prove", path))
                self.assertEqual((line, column), place_of_mark(marked))
                self.assertIn("witness", message)
                self.assertIn(cause, message)
                self.assertEqual(list(self.folder.iterdir()), [path])

    def test_proved(self):
        for statement in PROVED:
            with self.subTest(statement):
                result = support.odecert("prove", self.write("s.thm", statement))
                self.assertEqual(result.returncode, 0, result.stderr)

    def test_only_the_generator_expands_hints(self):
        path = self.write("s.thm", GROW + "witness k near 1 solving grow(k).z(1) = 2\n" + CLAIM)
        self.assertEqual(self.error_of(support.odecert("prove", path))[1:3], (6, 34))
        self.assertEqual(support.odecheck("--print", path).returncode, 0)
