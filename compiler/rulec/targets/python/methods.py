"""The general shape of generated code: a class for each section, whose members are worked out when first needed."""

import re
from collections import Counter
from itertools import chain

from rulec.ir import nodes
from rulec.ir.nodes import Expr, Input, Program, Rule
from rulec.targets.python.definitions import StatementEmitter
from rulec.targets.python.expressions import tidy
from rulec.targets.python.preamble import Names, Preamble, comment, identifier


class MethodEmitter(StatementEmitter):
    def __init__(self, preamble: Preamble, program: Program, traced: bool) -> None:
        super().__init__(preamble, program, depth=0)
        self.traced = traced
        self.names = _member_names(program)

    def reference(self, expr: nodes.RuleRef | nodes.InputRef) -> str:
        member = f"self.{self.names[expr.key]}"
        return f"{member}({', '.join(map(self.emit, expr.parts))})" if expr.parts else member

    def section_classes(self) -> list[str]:
        """The lines of a class for each section, with its members grouped by provision."""
        sections: dict[str, dict[str, list[Rule | Input]]] = {}
        for member in self.program.members.values():
            sections.setdefault(_section(member), {}).setdefault(_home(member).provision, []).append(member)
        for section, by_provision in sections.items():
            self.write("", "")
            with self.block(f"class {self.section_class(section)}({self.base}):"):
                self.write(comment(section))
                for member in chain.from_iterable(by_provision.values()):
                    self.write_member(member)
        self.member = None
        return self.lines

    def decision_class(self, program: Program) -> tuple[str, list[str]]:
        """The name of the class that has all of a decision's rules, and the lines that define it if it is new."""
        bases = self.bases(program)
        if len(bases) == 1:
            return bases[0], []
        name = self.preamble.class_name(("decision", program.name), f"{program.name} decision")
        return name, [
            "",
            "",
            f"class {name}({', '.join(bases)}):",
            '    """The sections that one decision uses, for one set of inputs."""',
        ]

    def bases(self, program: Program) -> list[str]:
        sections = dict.fromkeys(map(_section, program.members.values()))
        return [self.section_class(section) for section in sections] or [self.base]

    @property
    def base(self) -> str:
        return self.use("TracedCase" if self.traced else "Case")

    def section_class(self, section: str) -> str:
        return self.preamble.class_name(("section", section), f"{section.rpartition(', ')[2]} rules")

    def write_member(self, member: Rule | Input) -> None:
        self.member, self.at = member, member.origin
        name = self.names[member.key]
        self.write("")
        if isinstance(member, Rule) and member.is_parameter and not self.traced:
            self.cite(member.cases[0])
            self.write(f"{name} = {self.expression(member.cases[0].value)}")
            return
        arguments = [identifier(argument) for argument, _ in member.arguments]
        self.write(f"@{self.use('metered' if arguments else 'once')}")
        if self.traced:
            self.write(f"@{self.use('traced')}({member.key!r})")
        with self.block(f"def {name}({', '.join(['self', *arguments])}):"):
            if isinstance(member, Input):
                self.write_input(member)
            elif self.traced or not self.write_plain_vote(member):
                self.choose(member, "_wins", self.deliver)

    def write_input(self, given: Input) -> None:
        self.write(comment(f"An input of {given.origin}"), f"value = self._given.get({given.name!r})")
        self.write(*self.guard(given, "value"))
        if given.default:
            self.write("return " + tidy(f"{self.emit(given.default)} if value is None else value"))
        else:
            self.write("return value")

    def write_plain_vote(self, rule: Rule) -> bool:
        """Writes `yes when condition`, which nothing outranks, as just its condition."""
        first = rule.cases[0]
        says_yes = isinstance(first.value, nodes.Constant) and first.value.value is True
        if not (rule.polls and len(rule.cases) == 2 and says_yes):
            return False
        self.cite(first)
        self.write(f"return {self.expression(first.condition)}")
        return True

    def deliver(self, position: int, value: Expr) -> None:
        if self.traced:
            self.write(f"self._won({position})")
        self.write(f"return {self.expression(value)}")


def _home(member: Rule | Input) -> nodes.Origin:
    return member.polls if isinstance(member, Rule) and member.polls else member.origin


def _section(member: Rule | Input) -> str:
    """The citation of a member's provision, less its paragraphs."""
    return _home(member).citation.partition("(")[0]


def _member_names(program: Program) -> dict[str, str]:
    """A name for each member: its own if no other has that, and otherwise one that says where it stands."""
    members = program.members.values()
    in_program = Counter(member.name for member in members)
    in_scope = Counter((member.scope, member.name) for member in members)
    names = Names()
    found = {}
    for member in members:
        hint = member.name
        if in_scope[member.scope, member.name] > 1:
            hint = f"{member.name}_in_{_words(_home(member).citation.rpartition(', ')[2])}"
        elif in_program[member.name] > 1:
            hint = f"{member.name}_in_{_words(member.scope)}"
        found[member.key] = names.of(member.key, hint)
    return found


def _words(citation: str) -> str:
    """`Section 5(d)` gives `section_5_d`. A label of one capital keeps it, since (a) is not (A)."""
    return "_".join(word if len(word) == 1 else word.lower() for word in re.findall("[A-Za-z0-9]+", citation))
