"""Serves the pages' styles, scripts and fonts."""

from contextlib import suppress
from pathlib import Path

from font_source_serif_pro import font_files_ttf
from starlette.exceptions import HTTPException
from starlette.requests import Request
from starlette.responses import FileResponse, Response
from starlette.routing import Route

from rulec.workbench.pages.comparison_pages import house_style
from rulec.workbench.pages.rendering import STATIC_FOLDER
from rulec_runtime.errors import RulecError

_MEDIA_TYPES = {".css": "text/css", ".js": "text/javascript", ".svg": "image/svg+xml", ".ttf": "font/ttf"}
_OWN_FILES = {path.name: path for path in STATIC_FOLDER.iterdir() if path.suffix in _MEDIA_TYPES}
_FONTS = {
    f"serif{cut.lower()}.ttf": Path(font_files_ttf[f"SourceSerifPro{cut}"])
    for cut in ("", "It", "Semibold", "SemiboldIt")
}
# Only these files are served. No part of a request is ever used as a path.
_FILES = _OWN_FILES | _FONTS
_KEEP_FOR_A_DAY = {"Cache-Control": "max-age=86400"}


def _file(request: Request) -> Response:
    path = _FILES.get(request.path_params["name"])
    if path is None:
        raise HTTPException(404)
    headers = _KEEP_FOR_A_DAY if path.suffix == ".ttf" else None
    return FileResponse(path, media_type=_MEDIA_TYPES[path.suffix], headers=headers)


def _sheet_style(request: Request) -> Response:
    save = request.app.state.watch.current().save
    style = ""
    if save:
        # The page reports a style sheet that cannot be read.
        with suppress(RulecError):
            style = house_style(save)
    return Response(style, media_type="text/css")


ROUTES = [Route("/static/sheet.css", _sheet_style), Route("/static/{name}", _file)]
