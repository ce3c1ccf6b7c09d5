"""Edits a Word file as a colleague would, with changes tracked or not."""

import zipfile
from copy import deepcopy

from lxml import etree

MAIN = "http://schemas.openxmlformats.org/wordprocessingml/2006/main"
W = f"{{{MAIN}}}"
SIGNED = {f"{W}id": "900", f"{W}author": "Reviewer"}


def words(element):
    return "".join(text.text or "" for text in element.iter(f"{W}t"))


def saying(run, text):
    copy = etree.Element(f"{W}r")
    copy.extend(deepcopy(each) for each in run.findall(f"{W}rPr"))
    etree.SubElement(copy, f"{W}t", {"{http://www.w3.org/XML/1998/namespace}space": "preserve"}).text = text
    return copy


def child(parent, name, at=0):
    if parent.find(f"{W}{name}") is None:
        parent.insert(at, etree.Element(f"{W}{name}"))
    return parent.find(f"{W}{name}")


class Colleague:
    def __init__(self, path, tracks=True):
        self.path, self.tracks = path, tracks
        with zipfile.ZipFile(path) as package:
            self.parts = {name: package.read(name) for name in package.namelist()}
        self.body = etree.fromstring(self.parts["word/document.xml"])

    def __enter__(self):
        return self

    def __exit__(self, *_):
        self.parts["word/document.xml"] = etree.tostring(self.body)
        with zipfile.ZipFile(self.path, "w") as package:
            for name, content in self.parts.items():
                package.writestr(name, content)

    def find(self, kind, text):
        return next(each for each in self.body.iter(f"{W}{kind}") if text in words(each))

    def replace(self, old, new="", within=""):
        run = next(
            run
            for paragraph in self.body.iter(f"{W}p")
            if within in words(paragraph)
            for run in paragraph.iter(f"{W}r")
            if old in words(run)
        )
        before, _, after = words(run).partition(old)
        runs = [saying(run, text) for text in (before, old, new, after)]
        run.getparent()[run.getparent().index(run) : run.getparent().index(run) + 1] = runs
        self._mark(runs[1], "del")
        self._mark(runs[2], "ins")

    def add_paragraph(self, after, text):
        model = self.find("p", after)
        paragraph = etree.Element(f"{W}p")
        paragraph.extend([*map(deepcopy, model.findall(f"{W}pPr")), saying(etree.Element("r"), text)])
        model.addnext(paragraph)
        self._mark_all(paragraph, "ins")

    def delete_paragraph(self, text):
        self._mark_all(self.find("p", text), "del")

    def add_row(self, after, *cells):
        model = self.find("tr", after)
        row = deepcopy(model)
        for cell, text in zip(row.iter(f"{W}p"), cells, strict=True):
            cell[:] = [*cell.findall(f"{W}pPr"), saying(etree.Element("r"), text)]
        model.addnext(row)
        self._mark_all(row, "ins")

    def delete_row(self, text):
        self._mark_all(self.find("tr", text), "del")

    def comment(self, near, text):
        etree.SubElement(
            etree.SubElement(self.find("p", near), f"{W}r"), f"{W}commentReference", {f"{W}id": "1"}
        )
        self.parts["word/comments.xml"] = (
            f'<w:comments xmlns:w="{MAIN}"><w:comment w:id="1" w:author="Reviewer">'
            f"<w:p><w:r><w:t>{text}</w:t></w:r></w:p></w:comment></w:comments>"
        )

    def _mark(self, run, change):
        if self.tracks:
            mark = etree.Element(f"{W}{change}", SIGNED)
            run.addprevious(mark)
            mark.append(run)
            for text in run.iter(f"{W}t") if change == "del" else ():
                text.tag = f"{W}delText"
        elif change == "del":
            run.getparent().remove(run)

    def _mark_all(self, element, change):
        if not self.tracks:
            if change == "del":
                element.getparent().remove(element)
            return
        for run in list(element.iter(f"{W}r")):
            self._mark(run, change)
        for paragraph in element.iter(f"{W}p"):
            etree.SubElement(child(child(paragraph, "pPr"), "rPr", 99), f"{W}{change}", SIGNED)
        for row in element.iter(f"{W}tr"):
            etree.SubElement(child(row, "trPr"), f"{W}{change}", SIGNED)
