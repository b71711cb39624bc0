"""Follows docs/tutorial.md: its `thm` blocks make up ball.thm, and its `console` blocks are run."""
import os
import re
import subprocess

import support

TUTORIAL = support.ROOT / "docs/tutorial.md"
BLOCK = re.compile(r"^```(thm|console)\n(.*?)^```$", re.M | re.S)
COMMAND = re.compile(r"^\$ (.*)\n((?:(?!\$ ).*\n)*)", re.M)


def run_command(command, folder):
    """What the command prints on both streams."""
    path = f"{support.BUILD}{os.pathsep}{os.environ['PATH']}"
    return support.run("sh", "-c", command, cwd=folder, stderr=subprocess.STDOUT,
                       env=os.environ | {"PATH": path}).stdout


class Tutorial(support.Case):
    maxDiff = None

    def test_commands_print_what_the_page_shows(self):
        statement = printed = ""
        for kind, block in BLOCK.findall(TUTORIAL.read_text()):
            if kind == "thm":
                statement += block
                self.write("ball.thm", statement)
                continue
            for command, shown in COMMAND.findall(block):
                printed = run_command(command, self.folder)
                self.assertEqual(printed, shown, command)
        self.assertRegex(printed, r"\nVERIFIED: \d+ claims, 2 values, 1 assumptions\n$")
