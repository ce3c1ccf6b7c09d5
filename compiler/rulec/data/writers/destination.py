"""Checks that an output may be written where the user asks, before any work is done."""

from pathlib import Path

from rulec_runtime.errors import fault


def check_destination(output: Path, *data_names: str) -> None:
    target = output.resolve()
    advice = "choose another name"
    for source in (Path(name).resolve() for name in data_names):
        if target.is_relative_to(source) or (source.exists() and target.exists() and source.samefile(target)):
            raise fault("unwritable", "this would write over the data", file=str(output), help=advice)
    if target.suffix.lower() in (".yaml", ".yml"):
        raise fault("unwritable", "this would write over a rule file", file=str(output), help=advice)
    if not target.parent.is_dir():
        raise fault("unwritable", "cannot write this file: its folder does not exist", file=str(output))


def check_new_folder(output: Path) -> None:
    if output.exists() and (output.is_file() or any(output.iterdir())):
        raise fault(
            "unwritable",
            "this is already there, and is not an empty folder",
            file=str(output),
            help="name a new folder, or a file such as results.csv",
        )
