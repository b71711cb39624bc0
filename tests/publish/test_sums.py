"""SHA256SUMS is true and complete."""
import unittest

from support import ROOT, run


class Sums(unittest.TestCase):
    def test_sha256sum_accepts_it(self):
        done = run("sha256sum", "--check", "--strict", "--quiet", "SHA256SUMS", cwd=ROOT)
        self.assertEqual(done.returncode, 0, f"{done.stdout}{done.stderr}Run `make sums`.")

    def test_it_leaves_nothing_out(self):
        listed = (ROOT / "SHA256SUMS").read_text()
        self.assertEqual(listed, run("sh", "mk/sums.sh", cwd=ROOT).stdout, "Run `make sums`.")
        for name in ("SPEC.md", "checker/main.c", "certs/vortex/theorem.thm",
                     "certs/vortex/theorem.cert.json", "certs/vortex/paper.cert.json"):
            self.assertIn(f"  {name}\n", listed)
