"""The committed certificates of certs/examples/ verify, and their values are the known ones."""
import re
from decimal import Decimal
from fractions import Fraction

import support

EXAMPLES = support.ROOT / "certs/examples"

# For each statement: a report, its digits, its published value, and the lemmas assumed.
PUBLISHED = {
    "lane-emden": ("first_zero", 30, "6.89684861937696037545452818712", []),
    "ginzburg-landau": ("slope", 30, "0.583189495861", ["shooting"]),
    "townes": ("height", 30, "2.20620086465", ["shooting"]),
    "abelian-higgs": ("slope", 30, "0.236146", ["shooting"]),
    "van-der-pol": ("period", 20, "6.66328685932", ["closes"]),
}

# Where few digits are published: from a separate Taylor integration in 60-digit decimals.
RECOMPUTED = {
    "ginzburg-landau": "0.58318949586032927889247201674720",
    "townes": "2.20620086465074607478363406457894",
    "abelian-higgs": "0.23614596342087879734144224758367",
}


class Examples(support.Case):
    def check(self, name, certificate):
        report, digits, published, lemmas = PUBLISHED[name]
        checked = support.odecheck(EXAMPLES / f"{name}.thm", certificate)
        self.assertEqual(checked.returncode, 0, checked.stderr)
        self.assertLess(certificate.stat().st_size, 2_000_000)
        self.assertEqual(re.findall(r"^assumes (\w+)", checked.stdout, re.M), lemmas)
        low, high = map(Fraction, re.search(rf"^value {report} \[(\S+), (\S+)\]$", checked.stdout,
                                            re.M).groups())
        self.assertLessEqual(high - low, low / 10**digits)
        last_place = Fraction(10) ** Decimal(published).as_tuple().exponent
        self.assertLessEqual(abs(low - Fraction(published)), last_place)
        if name in RECOMPUTED:
            self.assertTrue(low <= Fraction(RECOMPUTED[name]) <= high, checked.stdout)

    def test_each_example_is_listed(self):
        self.assertEqual({path.stem for path in EXAMPLES.glob("*.thm")}, set(PUBLISHED))

    def test_committed_certificates(self):
        for name in PUBLISHED:
            with self.subTest(name):
                self.check(name, EXAMPLES / f"{name}.cert.json")

    def test_new_certificates(self):
        for name in PUBLISHED:
            with self.subTest(name):
                certificate = self.folder / f"{name}.cert.json"
                proved = support.odecert("prove", EXAMPLES / f"{name}.thm", "-o", certificate)
                self.assertEqual(proved.returncode, 0, proved.stderr)
                self.check(name, certificate)

    def test_each_lemma_cites_a_proof_that_uses_all_its_hypotheses(self):
        proofs = (support.ROOT / "docs/example-lemmas.md").read_text()
        for name in (name for name, row in PUBLISHED.items() if row[3]):
            with self.subTest(name):
                text = (EXAMPLES / f"{name}.thm").read_text()
                number = re.search(r"docs/example-lemmas\.md, Lemma (\d)", text)[1]
                lemma = re.search(rf"\*\*Lemma {number}\.\*\*(.*?)\*Proof\.\*", proofs, re.S)[1]
                given = re.search(r"^  given (.*)$", text, re.M)[1].split(", ")
                self.assertCountEqual(re.findall(r"\(`(\w+)`\)", lemma), given)
