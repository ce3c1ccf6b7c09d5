"""Opens a .docx file with care, and parses its XML parts."""

import io
import re
import zipfile
import zlib

from lxml import etree

from rulec.formats.reading import limits
from rulec.formats.reading.elements import Element
from rulec.formats.reading.log import ReadingLog
from rulec.formats.word.properties import W

_STRICT_NAMESPACE = b"http://purl.oclc.org/ooxml/wordprocessingml/main"
_PART = re.compile(r"word/(?:theme/)?[^/]*\.xml")
DAMAGE = (zipfile.BadZipFile, zlib.error, EOFError, RuntimeError, OSError, ValueError, etree.XMLSyntaxError)


def word_parts(data: bytes, log: ReadingLog) -> dict[str, Element]:
    """The parts of a Word file, by name without the folder or extension: "document", "header1", "theme/theme1"."""
    try:
        parts = _unzipped(data, log)
    except DAMAGE:
        message = "this is not a Word file, or it is damaged"
        raise log.fault("format", message, help="open it in Word and save it again as a .docx") from None
    main = next((part for part in parts.values() if part.tag == f"{W}document"), None)
    if main is None:
        raise log.fault("format", "this file holds no Word document", help="save it from Word as a .docx")
    return parts | {"document": main}


def _unzipped(data: bytes, log: ReadingLog) -> dict[str, Element]:
    with zipfile.ZipFile(io.BytesIO(data)) as package:
        members = [member for member in package.infolist() if _PART.fullmatch(member.filename)]
        # The library reads no further than the size that a member declares.
        if sum(member.file_size for member in members) > limits.UNZIPPED_BYTES:
            limit = limits.UNZIPPED_BYTES // limits.MEGABYTE
            raise log.fault("limit", f"this Word file unpacks to more than the limit of {limit} MB")
        return {_part_name(member): parse_part(package.read(member)) for member in members}


def _part_name(member: zipfile.ZipInfo) -> str:
    return member.filename.removeprefix("word/").removesuffix(".xml")


def parse_part(xml: bytes) -> Element:
    parser = etree.XMLParser(resolve_entities=False, no_network=True, remove_comments=True, remove_pis=True)
    root = etree.fromstring(xml.replace(_STRICT_NAMESPACE, W.strip("{}").encode()), parser)
    if getattr(root.getroottree().docinfo, "doctype", ""):
        raise ValueError("Word never declares entities")
    return root
