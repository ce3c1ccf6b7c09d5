"""A rulebook's files in memory: what is on disk, under what the editor has not saved."""

from dataclasses import replace
from pathlib import Path

from pygls.workspace import PositionCodec

from rulec.lsp.text import EditorText
from rulec.source.folder import Folder, read_folder, shown
from rulec_runtime.errors import RulecError
from rulec_runtime.files import decode


def path_of(name: str) -> Path:
    """The file that a diagnostic names."""
    return Path(name).absolute()


class RulebookFiles:
    """`folder` is None while the files cannot be read."""

    def __init__(self, root: Path, codec: PositionCodec) -> None:
        self.root = root
        self.codec = codec
        self.folder: Folder | None = None
        self.open: dict[Path, EditorText] = {}
        self._positions: dict[Path, int] = {}

    @property
    def settings_path(self) -> Path:
        return path_of(self.folder.settings[0]) if self.folder else self.root / "rulebook.yaml"

    @property
    def filing_paths(self) -> list[Path]:
        return list(self._positions)

    def reload(self) -> None:
        """Reads the folder again. Raises RulecError."""
        self.folder, self._positions = None, {}
        saved = read_folder(self.root)
        new = tuple((shown(path), b"") for path in self.open if not path.exists())
        filings = sorted((*saved.filings, *new), key=lambda file: path_of(file[0]).as_posix())
        self.folder = replace(saved, filings=tuple(filings))
        self._positions = {path_of(name): position for position, (name, _) in enumerate(filings)}
        for path, text in self.open.items():
            self.edit(path, text)

    def edit(self, path: Path, text: EditorText) -> None:
        self.open[path] = text
        folder, name = self.folder, self.name(path)
        if folder is None or name is None:
            return
        if path in self._positions:
            filings = list(folder.filings)
            filings[self._positions[path]] = (name, text.data)
            self.folder = replace(folder, filings=tuple(filings))
        else:
            self.folder = replace(folder, settings=(name, text.data))

    def name(self, path: Path) -> str | None:
        """What diagnostics call a file. None for one that rulec passes over, such as a hidden one."""
        file = self._file(path)
        return file[0] if file else None

    def text(self, path: Path) -> EditorText:
        if path in self.open:
            return self.open[path]
        name, data = self._file(path) or ("", b"")
        try:
            return EditorText(decode(data, name), self.codec)
        except RulecError:
            # The check reports it, and needs only the lines.
            return EditorText(data.decode(errors="replace"), self.codec)

    def _file(self, path: Path) -> tuple[str, bytes] | None:
        if self.folder and path in self._positions:
            return self.folder.filings[self._positions[path]]
        return self.folder.settings if self.folder and path == self.settings_path else None
