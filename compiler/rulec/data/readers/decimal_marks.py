"""Works out whether a file's figures have decimal points or decimal commas, and respells them with points."""

from collections.abc import Sequence

from rulec.data.context import RunContext
from rulec.data.dataset import Dataset
from rulec.data.readers.cell_forms import Examples, find_examples, respelled
from rulec.data.remedies import Remedy, Setting
from rulec_runtime.errors import fault

# What may stand on either side of the digits: a sign or a currency, and a unit.
_BEFORE = r"[-+($\x{2212}\s\pZ]*"
_AFTER = r"[a-zA-Z)%\s\pZ]*"
# A space or an apostrophe between thousands.
_GAP = r"[\pZ''\x{2019}]"


def _in_thousands(separator: str) -> str:
    return rf"[1-9]\d?\d?({separator}\d{{3}})+"


def _proving(mark: str, separator: str) -> str:
    """A pattern for the figures in which `mark` can only be the decimal mark."""
    grouped = _in_thousands(separator)
    return rf"\d*{mark}(\d\d?|\d{{4,}})|(0|\d{{4,}})?{mark}\d+|{grouped}{mark}\d+|{grouped}{separator}\d{{3}}"


def _whole_cell(digits: str) -> str:
    return f"{_BEFORE}({digits}){_AFTER}"


_FORMS = {
    "comma": _whole_cell(_proving(",", rf"(\.|{_GAP})")),
    "point": _whole_cell(_proving(r"\.", ",")),
    "either": _whole_cell(r"[1-9]\d?\d?[.,]\d{3}"),
}


def settle(context: RunContext, dataset: Dataset, positions: Sequence[int], stated: str | None) -> Dataset:
    """Respells the figures in these columns, by the mark that the user has stated or else that the cells show."""
    if stated == "comma":
        return _from_decimal_commas(context, dataset, positions)
    if stated:
        return dataset
    found = _survey(context, dataset, positions)
    _check_unambiguous(context, dataset, found)
    if _shows_commas(found):
        context.note("decimal-comma", f"figures were read with decimal commas, because of {found['comma']}")
        return _from_decimal_commas(context, dataset, positions)
    return dataset


def _survey(context: RunContext, dataset: Dataset, positions: Sequence[int]) -> Examples:
    """Examples from all rows, unless the first settle what no later row could change."""
    found = find_examples(context, dataset, positions, _FORMS, all_rows=False)
    if dataset.delimiter != ";" and ("point" in found or not dataset.may_hold_commas()):
        return found
    return find_examples(
        context, dataset, positions, _FORMS, suspect="contains(<cell>, ',') OR contains(<cell>, '.')"
    )


def _shows_commas(found: Examples) -> bool:
    return "comma" in found and "point" not in found


def _check_unambiguous(context: RunContext, dataset: Dataset, found: Examples) -> None:
    # 1,250 has a thousand in it unless the file gives reason for doubt, which only other cells can then remove.
    doubtful = dataset.delimiter == ";" or _shows_commas(found)
    shows_one_mark = len(found.keys() & {"comma", "point"}) == 1
    proved = shows_one_mark and dataset.delimiter in (";", "\t")
    if "either" in found and doubtful and not proved:
        remedies = [Remedy(Setting.DECIMAL_MARK, mark) for mark in ("point", "comma")]
        raise fault(
            "ambiguous-data",
            f"{found['either']} could have a decimal mark or a mark for thousands",
            file=dataset.name,
            help=f"say which mark the file uses, with {' or '.join(map(context.spell, remedies))}",
            parts={"remedies": remedies},
        )


def _from_decimal_commas(context: RunContext, dataset: Dataset, positions: Sequence[int]) -> Dataset:
    _check_unmixed(context, dataset, positions)
    figure = _whole_cell(rf"(\d*|{_in_thousands(f'([.]|{_GAP})')})(,\d*)?")
    return respelled(
        dataset,
        positions,
        test=f"regexp_full_match(<cell>, '{figure}')",
        spelling=rf"replace(regexp_replace(<cell>, '(\d)(\.|{_GAP})(\d)', '\1\3', 'g'), ',', '.')",
    )


def _check_unmixed(context: RunContext, dataset: Dataset, positions: Sequence[int]) -> None:
    """Stops if a cell that held a number such as 1.125 stands among text, where it would be taken for 1,125."""
    mixed = [position for position in positions if dataset.columns[position].mixed]
    if not mixed:
        return
    if found := find_examples(context, dataset, mixed, {"either": r"-?[1-9]\d?\d?\.\d{3}"}):
        raise fault(
            "ambiguous-data",
            f"{found['either']} is among both numbers and text with decimal commas",
            file=dataset.name,
            help="make every cell of that column a number",
        )
