"""mk/packages.sh, on a PATH of stand-ins: nothing is really installed."""
import shutil

from support import ROOT, Case, run


class Packages(Case):
    def setUp(self):
        super().setUp()
        self.tools = self.folder / "bin"
        self.tools.mkdir()
        for name in ("env", "sed", "cat"):
            (self.tools / name).symlink_to(shutil.which(name))
        self.stand_in("make", "")
        self.stand_in("id", "echo 0")
        self.stand_in("cc", 'case $(cat) in *jansson*|*arb*) [ -e "$HOME/installed" ]; esac')

    def stand_in(self, name, script):
        self.write(f"bin/{name}", f"#!/bin/sh\n{script}\n").chmod(0o755)

    def offer_apt(self):
        self.stand_in("apt-get", 'case $* in *install*) echo "$*" >"$HOME/installed"; esac')

    def need(self):
        return run(shutil.which("sh"), ROOT / "mk/packages.sh", "build", input="",
                   env={"PATH": str(self.tools), "HOME": str(self.folder)})

    def test_installs_what_is_missing_and_says_so(self):
        self.offer_apt()
        done = self.need()
        self.assertEqual(done.returncode, 0, done.stderr)
        self.assertRegex(done.stdout, "^Installing .*: libjansson-dev libflint-arb-dev\n")
        self.assertRegex((self.folder / "installed").read_text(),
                         "recommends libjansson-dev libflint-arb-dev$")
        again = self.need()
        self.assertEqual((again.returncode, again.stdout), (0, ""))

    def test_flint_3_takes_the_place_of_arb(self):
        self.offer_apt()
        self.stand_in("apt-cache", "echo '  Candidate: 3.1.3-1'")
        self.assertIn("libjansson-dev libflint-dev\n", self.need().stdout)

    def test_names_what_is_missing_on_another_system(self):
        done = self.need()
        self.assertEqual(done.returncode, 1)
        self.assertIn("libjansson-dev libflint-arb-dev", done.stderr)

    def test_names_what_is_missing_without_the_right(self):
        self.offer_apt()
        self.stand_in("id", "echo 1000")
        done = self.need()
        self.assertEqual(done.returncode, 1)
        self.assertIn("apt-get install libjansson-dev libflint-arb-dev", done.stderr)
        self.assertFalse((self.folder / "installed").exists())
