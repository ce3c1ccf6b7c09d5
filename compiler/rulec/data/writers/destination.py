"""Checks that an output may be written where the user asks, before any work is done."""

from pathlib import Path

from rulec.data.patterns import matching
from rulec_runtime.errors import fault
from rulec_runtime.file_faults import check_name, check_not_in_use


def check_destination(output: Path, *data_names: str) -> None:
    check_name(output)
    target = output.resolve()
    advice = "choose another name"
    for source in (Path(path).resolve() for name in data_names for path in matching(name)):
        if target.is_relative_to(source) or (source.exists() and target.exists() and source.samefile(target)):
            raise fault("unwritable", "this would write over the data", file=str(output), help=advice)
    if target.suffix.lower() in (".yaml", ".yml"):
        raise fault("unwritable", "this would write over a rule file", file=str(output), help=advice)
    if not target.parent.is_dir():
        raise fault("unwritable", "cannot write this file: its folder does not exist", file=str(output))
    if target.is_file():
        check_not_in_use(output)


def check_new_folder(output: Path) -> None:
    if output.exists() and (output.is_file() or any(output.iterdir())):
        raise fault(
            "unwritable",
            "this is already there, and is not an empty folder",
            file=str(output),
            help="name a new folder, or a file such as results.csv",
        )
