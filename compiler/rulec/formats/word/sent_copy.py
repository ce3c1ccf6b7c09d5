"""A record, inside a Word exhibit, of what it said when it was written. It tells a colleague's edits from the rest.

Each word is replaced by a short fingerprint, so that a file which is edited and passed on does not spell out an
earlier proposal. That is no secrecy: a guess can be tested. The words are found again among
those of the edited file and of the rulebook.
"""

import base64
import hashlib
import io
import json
import re
import zipfile
import zlib
from collections.abc import Callable, Iterable, Iterator

from docx.document import Document as WordFile
from docx.opc.constants import CONTENT_TYPE, RELATIONSHIP_TYPE
from docx.opc.packuri import PackURI
from docx.opc.part import Part
from lxml import etree

from rulec.formats.reading import limits
from rulec.formats.reading.elements import Element
from rulec.formats.word.package import DAMAGE, parse_part
from rulec.formats.word.properties import W

UNKNOWN_WORD = "…"
_ITEM = '<sent xmlns="urn:rulec:sent">{}</sent>'
_ITEM_PROPERTIES = (
    '<ds:datastoreItem ds:itemID="{6B0F5C1E-7A2D-4E39-9C41-52D8A7E3B910}" '
    'xmlns:ds="http://schemas.openxmlformats.org/officeDocument/2006/customXml"/>'
)
_WORD = re.compile(r"\w+")
_MOST_DIGITS = 4


def attach_copy(word: WordFile) -> None:
    package = word.part.package
    assert package
    document = parse_part(word.part.blob)
    _rewrite_words(document, _fingerprint)
    parts = {
        "document": etree.tostring(document),
        "styles": etree.tostring(word.styles.element),
        "numbering": word.part.numbering_part.blob,
    }
    packed = base64.b64encode(
        zlib.compress(json.dumps({name: xml.decode() for name, xml in parts.items()}).encode())
    )
    item = Part(
        package.next_partname("/customXml/item%d.xml"),
        "application/xml",
        _ITEM.format(packed.decode()).encode(),
        package,
    )
    name = PackURI(item.partname.replace("item", "itemProps"))
    properties = Part(name, CONTENT_TYPE.OFC_CUSTOM_XML_PROPERTIES, _ITEM_PROPERTIES.encode(), package)
    item.relate_to(properties, RELATIONSHIP_TYPE.CUSTOM_XML_PROPS)
    word.part.relate_to(item, RELATIONSHIP_TYPE.CUSTOM_XML)


def parts_as_sent(data: bytes, known_texts: Iterable[str]) -> dict[str, Element] | None:
    """The parts of the file as it was written, if it still has its record."""
    try:
        packed = _packed_copy(data)
        if packed is None:
            return None
        unpacked = zlib.decompressobj().decompress(base64.b64decode(packed), limits.UNZIPPED_BYTES)
        parts = {name: parse_part(xml.encode()) for name, xml in json.loads(unpacked).items()}
        words = {word for text in (*known_texts, *_short_numbers()) for word in _WORD.findall(text)}
        by_fingerprint = {_fingerprint(word): word for word in sorted(words)}
        _rewrite_words(parts["document"], lambda found: by_fingerprint.get(found, UNKNOWN_WORD))
    except (*DAMAGE, KeyError, AttributeError):
        return None
    return parts


def _short_numbers() -> Iterator[str]:
    """A figure that both sides have changed is in neither of them, so every short run of digits is tried."""
    return (f"{number:0{width}}" for width in range(1, _MOST_DIGITS + 1) for number in range(10**width))


def _packed_copy(data: bytes) -> str | None:
    with zipfile.ZipFile(io.BytesIO(data)) as package:
        for member in package.infolist():
            if (
                re.fullmatch(r"customXml/item\d+\.xml", member.filename)
                and member.file_size < limits.UNZIPPED_BYTES
            ):
                item = parse_part(package.read(member))
                if item.tag == "{urn:rulec:sent}sent":
                    return item.text
    return None


def _fingerprint(word: str) -> str:
    return hashlib.sha256(word.encode()).hexdigest()[:10]


def _rewrite_words(document: Element, rewrite: Callable[[str], str]) -> None:
    for element in document.iter(f"{W}t", f"{W}delText"):
        element.text = _WORD.sub(lambda found: rewrite(found[0]), element.text or "")
