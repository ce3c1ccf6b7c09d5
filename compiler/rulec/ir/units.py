"""Which types fit together, and what arithmetic makes of them."""

from dataclasses import replace

from rulec_runtime.types import Type

BOOLEAN, INTEGER, NUMBER, DATE, TEXT = (
    Type("boolean"),
    Type("integer"),
    Type("number"),
    Type("date"),
    Type("text"),
)
NOTHING, INVALID = Type("nothing"), Type("invalid")


def bare(type: Type) -> Type:
    """A type without the limits that only inputs have."""
    return replace(
        type,
        domain=(),
        upper_case=False,
        item=type.item and bare(type.item),
        fields=tuple((name, bare(field)) for name, field in type.fields),
    )


def common(left: Type, right: Type) -> Type | None:
    """The type that holds values of both, if there is one."""
    optional = left.optional or right.optional
    if "invalid" in (left.kind, right.kind):
        return INVALID
    if "nothing" in (left.kind, right.kind):
        return (right if left.kind == "nothing" else left).or_none(optional)
    if left.kind != right.kind:
        kinds = {left.kind, right.kind}
        wider = NUMBER if kinds == {"integer", "number"} else TEXT if kinds == {"choice", "text"} else None
        return wider and wider.or_none(optional)
    if left.kind == "list":
        item = common(left.items, right.items)
        return item and Type("list", optional, item=item)
    others = dict(right.fields)
    fields = [(name, common(field, others[name]) if name in others else None) for name, field in left.fields]
    shared = tuple((name, field) for name, field in fields if field)
    if not len(shared) == len(fields) == len(others):
        return None
    return Type(left.kind, optional, tuple(dict.fromkeys(left.choices + right.choices)), fields=shared)


def fits(given: Type, wanted: Type) -> bool:
    both = common(bare(wanted), given)
    return both is not None and (both == bare(wanted) or has_fault(both))


def has_fault(type: Type) -> bool:
    return type.kind == "invalid" or any(
        map(has_fault, [*filter(None, [type.item]), *dict(type.fields).values()])
    )


def size(type: Type) -> int:
    return size(type.item) if type.item else sum(size(field) for _, field in type.fields) or 1
