"""The XML parts of a .docx file, opened with care."""

import io
import zipfile
import zlib

from lxml import etree

from rulec.formats.reading import limits
from rulec.formats.reading.log import ReadingLog

W = "{http://schemas.openxmlformats.org/wordprocessingml/2006/main}"
_STRICT = b"http://purl.oclc.org/ooxml/wordprocessingml/main"
_DAMAGE = (zipfile.BadZipFile, zlib.error, EOFError, RuntimeError, OSError, ValueError, etree.XMLSyntaxError)


def word_parts(data: bytes, log: ReadingLog) -> dict[str, etree._Element]:
    """By name without the folder or extension: "document", "numbering", "header1"."""
    try:
        with zipfile.ZipFile(io.BytesIO(data)) as package:
            members = [
                member
                for member in package.infolist()
                if member.filename.startswith("word/") and member.filename.endswith(".xml")
                if member.filename.count("/") == 1
            ]
            # The library reads no further than the size that a member declares.
            if sum(member.file_size for member in members) > limits.UNZIPPED_BYTES:
                limit = limits.UNZIPPED_BYTES // limits.MEGABYTE
                raise log.fault("limit", f"this Word file unpacks to more than the limit of {limit} MB")
            parts = {member.filename[5:-4]: _parse(package.read(member)) for member in members}
    except _DAMAGE:
        message = "this is not a Word file, or it is damaged"
        raise log.fault("format", message, help="open it in Word and save it again as a .docx") from None
    main = next((part for part in parts.values() if part.tag == f"{W}document"), None)
    if main is None:
        raise log.fault("format", "this file holds no Word document", help="save it from Word as a .docx")
    return parts | {"document": main}


def _parse(xml: bytes) -> etree._Element:
    parser = etree.XMLParser(resolve_entities=False, no_network=True, remove_comments=True, remove_pis=True)
    root = etree.fromstring(xml.replace(_STRICT, W[1:-1].encode()), parser)
    if getattr(root.getroottree().docinfo, "doctype", ""):
        raise ValueError("Word never declares entities")
    return root


def path(names: str) -> str:
    return "/".join(W + name for name in names.split("/"))


def value(element: etree._Element | None, names: str, attribute: str = "val") -> str | None:
    """None where the element is absent, and "" where it has no such attribute."""
    found = None if element is None else element.find(path(names))
    return None if found is None else found.get(W + attribute, "")


def whole_number(text: str | None, default: int = 0) -> int:
    digits = (text or "").removeprefix("-")
    return int(text or "") if digits.isascii() and digits.isdigit() and len(digits) < 7 else default


class Styles:
    def __init__(self, part: etree._Element | None) -> None:
        styles = [] if part is None else part.findall(f"{W}style")
        self.by_id = {style.get(f"{W}styleId"): style for style in styles}

    def chain(self, name: str | None) -> list[etree._Element]:
        """A style, then those it is based on."""
        chain: list[etree._Element] = []
        while name and name in self.by_id and len(chain) < 20:
            chain.append(self.by_id[name])
            name = value(chain[-1], "basedOn")
        return chain


def inherited(holders: list[etree._Element], names: str, attribute: str = "val") -> str | None:
    """The value that the first of `holders` to state one gives."""
    values = (value(holder, names, attribute) for holder in holders)
    return next((each for each in values if each or (each == "" and attribute == "val")), None)
