"""`rulec serve`: the workbench."""

from pathlib import Path

import click

from rulec.cli.common import print_diagnostics, rules_option
from rulec.source.folder import bundled, nearest, read_folder
from rulec_runtime.errors import RulecError


def _folder(rules: str | None) -> Path:
    """The rulebook's folder. `--rules` may also name the rulebook.yaml inside it."""
    path = Path(rules).expanduser().resolve() if rules else nearest()
    return path.parent if path.is_file() and path.stem == "rulebook" else path


@click.command("serve")
@click.option(
    "--port",
    type=click.IntRange(0, 65_535),
    default=8750,
    show_default=True,
    metavar="N",
    help="The port on 127.0.0.1. With 0, any that is free.",
)
@rules_option
def command(port: int, rules: str | None) -> None:
    """Open the rulebook in a browser, where the pages follow each save."""
    from rulec.book.driver import build
    from rulec.workbench.app import HOST, listen, serve
    from rulec.workbench.watch import Watch

    watch = Watch(_folder(rules))
    faults = watch.current().faults
    if faults and faults[0].code == "no-rulebook":
        raise RulecError(*faults)
    with listen(port) as listener:
        # Loads the parser. A rulebook from the cache needs none, so the first save would have to wait for it.
        build(read_folder(bundled("example")))
        print_diagnostics(faults)
        click.echo(f"The workbench is at http://{HOST}:{listener.getsockname()[1]}/")
        click.echo(f"It follows the files in {watch.folder}. Press Ctrl+C to stop it.", err=True)
        serve(watch, listener)
