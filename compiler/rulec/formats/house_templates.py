"""Renders the templates of an exhibit: the exchange's own from its `templates` folder, or else ours."""

from collections.abc import MutableMapping
from pathlib import Path
from traceback import walk_tb
from typing import Any

from jinja2 import BaseLoader, Environment, Template, TemplateError, TemplateSyntaxError

from rulec.formats.house_sandbox import Forbidden, HouseSandbox
from rulec.templating import sandbox
from rulec_runtime.errors import RulecError, fault
from rulec_runtime.files import decode, read_bytes
from rulec_runtime.phrasing import did_you_mean, listed

BUILT_IN = Path(__file__).parent / "templates"

_TEMPLATE_SUFFIXES = ("", ".j2", ".jinja", ".jinja2", ".txt", ".html")
_FILE_LIMIT = 2**20
# A template has a fixed allowance, and more for each character of the document.
_WORK_ALLOWANCE = 20_000_000
_OUTPUT_ALLOWANCE = 4_000_000
_WORK_PER_CHARACTER = 1000
_OUTPUT_PER_CHARACTER = 100
_LONGEST_NAME = 100
_LIMITS: dict[type[Exception], str] = {
    sandbox.TooMuchOutput: "this template prints far more than the document holds",
    sandbox.TooMuchWork: "this template does far more work than the document needs",
    RecursionError: "this template includes itself or nests too deeply",
}
_FAILURES: tuple[type[Exception], ...] = (
    *_LIMITS,
    TemplateError,
    TypeError,
    ValueError,
    OverflowError,
    SyntaxError,
)


class HouseTemplates:
    """The templates for one document, whose text is about `size` characters long."""

    def __init__(self, rulebook: Path | None, size: int) -> None:
        self._folder = rulebook / "templates" if rulebook else None
        self._size = size
        self._allowance = sandbox.Allowance(_WORK_ALLOWANCE + _WORK_PER_CHARACTER * size)
        self._files: set[str] = set()
        self._check_names()

    def _check_names(self) -> None:
        """Refuses a misspelled template, which would be passed over in silence."""
        if self._folder is None:
            return
        known = [path.name for path in BUILT_IN.iterdir()]
        for path in self._folder.glob("*"):
            stem = path.name.casefold().split(".")[0]
            meant = [name for name in known if name.split(".")[0] == stem]
            if meant and path.name not in known and path.suffix.casefold() in _TEMPLATE_SUFFIXES:
                message = "this file is named almost like a template, and would not be used"
                advice = did_you_mean(path.name, meant, f"name it {listed(meant, 'or')}")
                raise fault("template", message, file=str(path), help=advice)

    def own_names(self) -> list[str]:
        """The names of the files in the exchange's own folder."""
        return sorted(path.name for path in self._folder.glob("*")) if self._folder else []

    def path(self, name: str) -> Path:
        """The exchange's own template of this name, or else ours."""
        if self._folder is None:
            return BUILT_IN / name
        own = self._folder / name
        if not own.exists() and not own.is_symlink():
            return BUILT_IN / name
        if not _is_file_inside(self._folder, own):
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
        environment = HouseSandbox(_SandboxLoader(self), self._allowance, autoescape=".html" in name)
        most_characters = _OUTPUT_ALLOWANCE + _OUTPUT_PER_CHARACTER * self._size
        try:
            return sandbox.render(environment.get_template(name), facts, self._allowance, most_characters)
        except _FAILURES as error:
            raise self._fault(name, error, facts) from None

    def _fault(self, name: str, error: Exception, facts: dict[str, Any]) -> RulecError:
        """The fault for an error, at the innermost line of a template that it came through."""
        file = str(self.path(name))
        line = None
        if isinstance(error, TemplateSyntaxError):
            file = error.filename or file
            line = error.lineno
        elif not isinstance(error, RecursionError):
            for frame, number in walk_tb(error.__traceback__):
                if frame.f_code.co_filename in self._files:
                    file, line = frame.f_code.co_filename, number
        message, advice = _explained(error, facts)
        return fault("template", message, file=file, line=line, help=advice)


def _explained(error: Exception, facts: dict[str, Any]) -> tuple[str, str | None]:
    """A message and advice. Jinja names an undefined name or part only in its own message."""
    if type(error) in _LIMITS:
        return _LIMITS[type(error)], None
    if not isinstance(error, TemplateError) or not error.message:
        return "this template uses a value in a way that does not suit it", None
    if error.message.endswith("is undefined"):
        name = error.message.split("'")[1]
        return error.message, did_you_mean(name, facts, f"a template may use {listed(sorted(facts))}")
    if "has no" in error.message:
        return f"there is no part called {error.message.split()[-1]} here", None
    return error.message, None


def _is_plain_name(name: str) -> bool:
    letters = name.replace(".", "").replace("-", "").replace("_", "")
    return letters.isalnum() and len(name) <= _LONGEST_NAME


def _is_file_inside(folder: Path, path: Path) -> bool:
    """Whether a path leads to a file in the folder, and no link leads out of it, not even the folder's own."""
    try:
        is_inside = path.resolve().is_relative_to(folder.parent.resolve() / folder.name)
    except (OSError, RuntimeError):
        return False
    return is_inside and path.is_file()


class _SandboxLoader(BaseLoader):
    """Passes every template, an included one too, through the sandbox's gate."""

    def __init__(self, house: HouseTemplates) -> None:
        self._house = house

    def load(
        self, environment: Environment, name: str, globals: MutableMapping[str, Any] | None = None
    ) -> Template:
        assert isinstance(environment, HouseSandbox)
        if not _is_plain_name(name):
            raise Forbidden("a template may include only a file beside it, by its plain name")
        path = self._house.path(name)
        if not path.is_file():
            raise Forbidden(f"there is no template called `{name}`")
        return environment.admit(self._house.read(name), name, str(path))
