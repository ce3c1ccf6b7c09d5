"""A rulebook in a folder, worked on through the commands as a user would."""

import json
import textwrap
from decimal import Decimal
from pathlib import Path

FEES = """
- add: Rule 7
  heading: Fees
  inputs: {contracts: integer}
  decisions: {bill: [fee, port]}
  provisions:
    (a):
      text: A Member pays {{ rate }} a contract.
      parameters: {rate: $0.50}
      rules: {fee: rate * contracts}
    (b):
      text: A Member pays {{ port_rate }} a month for a port.
      parameters: {port_rate: $500}
      rules: {port: port_rate}
    (c): Invoices are sent monthly by post.
    (d): A dispute about a fee under {{ cite("(b)") }} must be raised within sixty days.
"""
RELETTER = """
- {move: Rule 7(b), to: Rule 7(c)}
- {move: Rule 7(c), to: Rule 7(d)}
- {move: Rule 7(d), to: Rule 7(e)}
- {add: Rule 7(b), text: Test ports are free.}
"""
RAISE = "- {amend: Rule 7(a), parameters: {rate: $0.60}}"
# The first of these is filed first, and is overtaken by the second.
SLOW = "status: effective; filed: 2025-01-06; operative: 2025-06-02"
QUICK = "status: effective; filed: 2025-02-03; operative: 2025-03-03"


def flat(text):
    return " ".join(text.split())


def effective(day):
    return f"status: effective; filed: {day}; operative: {day}"


class Desk:
    def __init__(self, folder, cli):
        self.folder = Path(folder)
        self._cli = cli

    def __call__(self, *args):
        result = self._cli("--rules", self.folder, *args)
        result.said = flat(result.stdout + " " + result.stderr)
        assert "itself failed" not in result.said, result.said
        return result

    def ok(self, *args):
        result = self(*args)
        assert result.exit_code == 0, result.stdout + result.stderr
        return result

    def refused(self, *args):
        """What a command says when it must fail, and leave every file as it was."""
        before = self.files()
        result = self(*args)
        assert result.exit_code == 1, result.said
        assert self.files() == before
        return result.said

    def files(self):
        return {path: path.read_bytes() for path in self.folder.rglob("*") if path.is_file()}

    def write(self, name, text):
        path = self.folder / name
        path.parent.mkdir(parents=True, exist_ok=True)
        path.write_text(text, encoding="utf-8")
        return path

    def read(self, number):
        return (self.folder / f"filings/{number}.yaml").read_text("utf-8")

    def edit(self, number, old, new):
        text = self.read(number)
        assert old in text, text
        self.write(f"filings/{number}.yaml", text.replace(old, new))

    def book(self, changes=FEES, format=2, settings="calendar: XNYS"):
        self.write(
            "rulebook.yaml", f"format: {format}\nexchange: Lantern Options\ntitle: Rules\n{settings}\n"
        )
        self._changes("baseline", format, "baseline: 2024-01-02", changes)
        return self

    def filing(self, number, changes, head="status: draft", format=2, name=None):
        self._changes(name or number, format, f"filing: {number}\n" + head.replace("; ", "\n"), changes)

    def _changes(self, name, format, head, changes):
        body = textwrap.indent(textwrap.dedent(changes).strip("\n"), "  ")
        self.write(f"filings/{name}.yaml", f"format: {format}\n{head}\nchanges:\n{body}\n")

    def outputs(self, *args):
        return json.loads(self.ok("eval", *args, "--json").stdout)["outputs"]

    def fee(self, at, output="fee"):
        return Decimal(self.outputs("bill", "contracts=100", "--at", at)[output])

    def findings(self, *args):
        """The errors and warnings of `rulec check`."""
        found = json.loads(self("check", "--json", *args).stdout)["diagnostics"]
        return [finding for finding in found if finding["severity"] != "note"]

    def codes(self):
        return [finding["code"] for finding in self.findings()]

    def finding(self, code):
        (only,) = (finding for finding in self.findings() if finding["code"] == code)
        return only

    def show(self, *args):
        return flat(self.ok("show", *args, "--format", "text").stdout)

    def exhibit(self, *args):
        """As text: [deleted] and __inserted__."""
        return flat(self.ok("exhibit", *args, "--format", "text").stdout)

    def take(self, name, content, *options):
        """Imports a document, into an empty rulebook if there is none yet. It is a baseline, unless options say more."""
        if not self.folder.exists():
            self.write("rulebook.yaml", "format: 2\nexchange: Lantern Options\ntitle: Rules\n")
        path = self.folder.parent / name
        path.write_bytes(content.encode() if isinstance(content, str) else content)
        return self.ok("import", path, "--date", "2024-01-02", *options).said
