"""Renders the templates of an exhibit: the exchange's own from its `templates` folder, or else ours."""

from pathlib import Path
from traceback import walk_tb
from typing import Any

from jinja2 import BaseLoader, Environment, TemplateError, TemplateSyntaxError

from rulec.formats.house_sandbox import Refused, Sandbox
from rulec_runtime.errors import RulecError, fault
from rulec_runtime.files import decode, read_bytes
from rulec_runtime.phrasing import did_you_mean, listed

BUILT_IN = Path(__file__).parent / "templates"

_FILE_LIMIT = 2**20
# These are allowed on top of a multiple of the document's own size.
_WORK_ALLOWANCE = 20_000_000
_OUTPUT_ALLOWANCE = 4_000_000


class House:
    """The templates for one document, whose text is about `size` characters long."""

    def __init__(self, rulebook: Path | None, size: int) -> None:
        self._folder = rulebook / "templates" if rulebook else None
        self._size = size
        self._work = _WORK_ALLOWANCE + 1000 * size
        self._files: set[str] = set()
        self._check_names()

    def _check_names(self) -> None:
        """A misspelt template would be passed over in silence."""
        known = [path.name for path in BUILT_IN.iterdir()]
        for path in self._folder.glob("*") if self._folder else ():
            stem, suffix = path.name.casefold().split(".")[0], path.suffix.casefold()
            meant = [name for name in known if name.split(".")[0] == stem]
            if (
                meant
                and path.name not in known
                and suffix in ("", ".j2", ".jinja", ".jinja2", ".txt", ".html")
            ):
                raise fault(
                    "template",
                    "this file is named almost like a template, and would not be used",
                    file=str(path),
                    help=did_you_mean(path.name, meant, f"name it {listed(meant, 'or')}"),
                )

    def path(self, name: str) -> Path:
        own = self._folder / name if self._folder else None
        if own is None or not (own.exists() or own.is_symlink()):
            return BUILT_IN / name
        assert self._folder
        try:
            inside = own.resolve().is_relative_to(self._folder.parent.resolve() / "templates")
        except (OSError, RuntimeError):
            inside = False
        if not inside or not own.is_file():
            raise fault(
                "template",
                "a template must be an ordinary file inside the rulebook's `templates` folder",
                file=str(own),
                help="put the file itself there, not a link to it",
            )
        return own

    def read(self, name: str) -> str:
        path = self.path(name)
        self._files.add(str(path))
        return decode(read_bytes(path, _FILE_LIMIT), str(path))

    def render(self, name: str, facts: dict[str, Any]) -> str:
        sandbox = Sandbox(_Loader(self), self._charge, autoescape=".html" in name)
        pieces, room = [], _OUTPUT_ALLOWANCE + 100 * self._size
        try:
            for piece in sandbox.get_template(name).generate(facts):
                room -= len(piece)
                if room < 0:
                    raise Refused("this template prints far more than the document holds")
                pieces.append(piece)
        except RecursionError:
            raise self._fault(
                name, Refused("this template includes itself or nests too deeply"), facts
            ) from None
        except (TemplateError, TypeError, ValueError, OverflowError, SyntaxError) as error:
            raise self._fault(name, error, facts) from None
        return "".join(pieces)

    def _charge(self, work: int) -> None:
        self._work -= work
        if self._work < 0:
            raise Refused("this template does far more work than the document needs")

    def _fault(self, name: str, error: Exception, facts: dict[str, Any]) -> RulecError:
        file, line = str(self.path(name)), None
        for frame, number in walk_tb(error.__traceback__):
            if frame.f_code.co_filename in self._files:
                file, line = frame.f_code.co_filename, number
        if isinstance(error, TemplateSyntaxError):
            file, line = error.filename or file, error.lineno
        message = error.message if isinstance(error, TemplateError) else None
        hint = None
        if message and message.endswith("is undefined"):
            hint = did_you_mean(message.split("'")[1], facts, f"a template may use {listed(sorted(facts))}")
        elif message and "has no" in message:
            message = f"there is no part called {message.split()[-1]} here"
        message = message or "this template uses a value in a way that does not suit it"
        return fault("template", message, file=file, line=line, help=hint)


class _Loader(BaseLoader):
    def __init__(self, house: House) -> None:
        self._house = house

    def get_source(self, environment: Environment, template: str) -> tuple[str, str, None]:
        if not template.replace(".", "").replace("-", "").replace("_", "").isalnum() or len(template) > 100:
            raise Refused("a template may include only a file beside it, by its plain name")
        if not self._house.path(template).is_file():
            raise Refused(f"there is no template called `{template}`")
        return self._house.read(template), str(self._house.path(template)), None
