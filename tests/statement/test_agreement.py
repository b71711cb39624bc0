"""The two programs share no parser. They accept the same statements, and print them alike."""
import os

import support
from random_statements import Writer, damaged
from reading import ReadingCase, read_with_both

SEEDS = int(os.environ.get("ODECERT_STATEMENT_SEEDS", "60"))


class Agreement(ReadingCase):
    def agreed_reading(self, path):
        """What both print, or None if both refuse."""
        generator, checker = read_with_both(path)
        self.assertEqual((generator.returncode, generator.stdout),
                         (checker.returncode, checker.stdout), generator.stderr + checker.stderr)
        if generator.returncode == 0:
            return generator.stdout
        self.error_of(generator)
        self.error_of(checker)
        return None

    def test_all_statements_of_the_repository(self):
        paths = [*support.ROOT.glob("certs/**/*.thm"), *support.ROOT.glob("tests/**/*.thm")]
        accepted = 0
        for path in sorted(paths):
            with self.subTest(path):
                accepted += self.agreed_reading(path) is not None
        self.assertGreater(accepted, len(paths) // 2)

    def test_random_statements(self):
        accepted = 0
        for seed in range(SEEDS):
            text = Writer(seed).statement()
            with self.subTest(seed=seed, text=text):
                printed = self.agreed_reading(self.write("s.thm", text))
                if printed is not None:
                    accepted += 1
                    self.assertEqual(self.accepted(printed), printed)
        self.assertGreater(accepted, SEEDS // 2)

    def test_damaged_statements(self):
        accepted = 0
        for seed in range(2 * SEEDS):
            text = damaged(Writer(seed).statement(), seed)
            with self.subTest(seed=seed, text=text):
                accepted += self.agreed_reading(self.write("s.thm", text)) is not None
        self.assertTrue(SEEDS // 20 < accepted < SEEDS, accepted)
