"""A copy of the project, to be installed somewhere else."""

import shutil
import subprocess

from tests.support import ROOT


def copy_checkout(folder):
    """Copies the working tree as a commit would have it, with nothing that git ignores."""
    command = ["git", "ls-files", "-z", "-co", "--exclude-standard"]
    for name in subprocess.check_output(command, cwd=ROOT, encoding="utf-8").split("\0"):
        if (ROOT / name).is_file():
            (folder / name).parent.mkdir(parents=True, exist_ok=True)
            shutil.copy(ROOT / name, folder / name)
    return folder
