import os
from pathlib import Path
from typing import Any

from django.core.files.storage import FileSystemStorage


class DurableStorage(FileSystemStorage):
    """File storage that survives a crash.

    A file is on the disk before a row names it, and one that could not be written whole is removed.
    """

    def _save(self, name: str, content: Any) -> str:
        path = Path(self.path(name))
        path.parent.mkdir(parents=True, exist_ok=True)
        file = path.open("xb")
        try:
            with file:
                file.writelines(content.chunks())
                file.flush()
                os.fsync(file.fileno())
        except OSError:
            path.unlink()
            raise
        return name
