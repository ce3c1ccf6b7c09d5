"""Which types fit together."""

from dataclasses import replace

from rulec_runtime.types import Type

BOOLEAN = Type("boolean")
INTEGER = Type("integer")
NUMBER = Type("number")
DATE = Type("date")
TIME = Type("time")
TEXT = Type("text")
NOTHING = Type("nothing")
INVALID = Type("invalid")


def bare(type: Type) -> Type:
    """A type without the limits that only inputs have."""
    return replace(
        type,
        domain=(),
        upper_case=False,
        zone="",
        is_in_capitals=type.upper_case or type.is_in_capitals,
        item=type.item and bare(type.item),
        fields=tuple((name, bare(field)) for name, field in type.fields),
    )


def common(left: Type, right: Type) -> Type | None:
    """The type that holds values of both, if there is one."""
    if "invalid" in (left.kind, right.kind):
        return INVALID
    both = _common_when_present(left, right)
    return both.or_none(left.optional or right.optional) if both else None


def _common_when_present(left: Type, right: Type) -> Type | None:
    if left.kind == "nothing":
        return right
    if right.kind == "nothing":
        return left
    kinds = {left.kind, right.kind}
    if kinds in ({"text"}, {"text", "choice"}):
        return _common_text(left, right)
    if len(kinds) > 1:
        return NUMBER if kinds == {"integer", "number"} else None
    if left.kind == "list":
        item = common(left.items, right.items)
        return Type("list", item=item) if item else None
    if left.kind == "record":
        return _common_record(dict(left.fields), dict(right.fields))
    return Type(left.kind, choices=tuple(dict.fromkeys(left.choices + right.choices)))


def _common_text(left: Type, right: Type) -> Type:
    words = [frozenset(side.choices) or side.words for side in (left, right)]
    if words[0] is not None and words[1] is not None:
        return replace(TEXT, words=words[0] | words[1])
    sides = zip((left, right), words, strict=True)
    in_capitals = (
        all(word == word.upper() for word in known) if known else side.is_in_capitals for side, known in sides
    )
    return replace(TEXT, is_in_capitals=all(in_capitals))


def _common_record(left: dict[str, Type], right: dict[str, Type]) -> Type | None:
    if left.keys() != right.keys():
        return None
    fields = []
    for name in left:
        both = common(left[name], right[name])
        if both is None:
            return None
        fields.append((name, both))
    return Type("record", fields=tuple(fields))


def fits(given: Type, wanted: Type) -> bool:
    both = common(bare(wanted), given)
    return both is not None and (both == bare(wanted) or has_fault(both))


def has_fault(type: Type) -> bool:
    """Whether a fault has been reported for any part of the type."""
    return type.holds("invalid")


def with_any_words(type: Type) -> Type:
    """A type of which nothing is known about the words of its texts."""
    return replace(
        type,
        words=None,
        is_in_capitals=False,
        item=type.item and with_any_words(type.item),
        fields=tuple((name, with_any_words(field)) for name, field in type.fields),
    )


def size(type: Type) -> int:
    """How many single values a record holds, counting a list as one item."""
    return size(type.item) if type.item else sum(size(field) for _, field in type.fields) or 1
