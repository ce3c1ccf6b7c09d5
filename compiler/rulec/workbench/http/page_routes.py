"""Routes requests to the pages. Each shows the last good save, under the faults of a broken one."""

from collections.abc import Callable, Collection

from starlette.requests import Request
from starlette.responses import HTMLResponse, Response
from starlette.routing import Route

from rulec.workbench.http.parameters import read_query
from rulec.workbench.http.replies import json_reply
from rulec.workbench.live.folder_state import FolderState
from rulec.workbench.live.save import CompiledSave
from rulec.workbench.pages import forms
from rulec.workbench.pages.comparison_pages import compare_page, filing_page
from rulec.workbench.pages.home_page import home_page
from rulec.workbench.pages.rendering import Page, render
from rulec.workbench.pages.rules_page import rules_page
from rulec.workbench.pages.try_page import try_page
from rulec.workbench.queries import Query
from rulec.workbench.request_errors import RequestError, as_request_error

PageBuilder = Callable[[CompiledSave, Query], Page]

_TWO_VERSIONS = ("before", "before_date", "after", "after_date")


def _html_reply(page: Page, state: FolderState, finished_jobs: int = 0) -> Response:
    return HTMLResponse(render(page, state, finished_jobs).encode(errors="replace"), page.status)


def error_page(state: FolderState, error: RequestError) -> Response:
    return _html_reply(Page("error.html", {"errors": error.diagnostics}, status=error.status), state)


def _page_route(
    path: str, build: PageBuilder, parameters: Collection[str] = (), prefix: str | None = None
) -> Route:
    def endpoint(request: Request) -> Response:
        state: FolderState = request.app.state.watch.current()
        if state.save is None:
            return error_page(state, RequestError(409, None))
        # Counted first, so that a proof that ends meanwhile makes the page ask again.
        finished_jobs = state.finished_jobs
        try:
            with state.save.lock:
                query = read_query(request, parameters, prefix) | request.path_params
                return _html_reply(build(state.save, query), state, finished_jobs)
        except Exception as error:
            return error_page(state, as_request_error(error))

    return Route(path, endpoint)


def _state(request: Request) -> Response:
    """Tells an open page whether it is out of date."""
    state: FolderState = request.app.state.watch.current()
    return json_reply({"revision": state.token, "proofs": state.finished_jobs})


ROUTES = [
    _page_route("/", home_page),
    _page_route("/rules", rules_page, ("at", "at_date", "cite", "from", "q")),
    _page_route("/filings/{filing:path}", filing_page, ("exhibit", "full")),
    _page_route("/compare", compare_page, _TWO_VERSIONS),
    _page_route("/try", try_page, ("decision", *_TWO_VERSIONS, "decide"), prefix=forms.PREFIX),
    Route("/state", _state),
]
