"""The folder that holds an installation's own files."""

import os
import secrets
from pathlib import Path

from basics.quantities.text import Text

SQLITE_FILE = "tanpan.sqlite3"


def named_home() -> Path:
    """The folder that the environment names, whether or not it exists."""
    return Path(os.environ.get("TANPAN_HOME") or Path.home() / ".tanpan").expanduser().resolve()


def holds_installation(home: Path) -> bool:
    """Whether Tanpan has run in this folder. It leaves the folder as it is."""
    return home.is_dir() if os.environ.get("DATABASE_URL") or is_demo() else (home / SQLITE_FILE).is_file()


def home_folder() -> Path:
    """The folder that holds the installation's data, made if need be. The demo has a folder of its own inside it."""
    home = named_home()
    home.mkdir(mode=0o700, parents=True, exist_ok=True)
    if is_demo():
        home /= "demo"
        home.mkdir(mode=0o700, exist_ok=True)
    return home


def is_demo() -> bool:
    return os.environ.get("TANPAN_DEMO") == "1"


def secret_key(home: Path) -> str:
    path = home / "secret-key"
    if not path.exists():
        from filelock import FileLock  # slow to import, and needed only the first time

        with FileLock(home / "lock"):
            if not path.exists():
                draft = path.with_suffix(".new")
                draft.touch(mode=0o600)
                draft.write_text(secrets.token_urlsafe(50), encoding="ascii")
                draft.replace(path)
    return path.read_text(encoding="ascii").strip()


NOTHING_TO_SAVE = Text(
    "{folder} 的系統沒有任何資料，因此未備份。請檢查 TANPAN_HOME 與 DATABASE_URL。",
    "There are no data to back up for the folder {folder}, so nothing was written. Check TANPAN_HOME and DATABASE_URL.",
)
