"""The general shape of generated code: a class with one member for each rule, worked out when first needed."""

from rulec.ir import nodes
from rulec.ir.nodes import Expr, Input, Program, Rule
from rulec.targets.python.definitions import StatementEmitter
from rulec.targets.python.preamble import Names, Preamble, comment, identifier


class MethodEmitter(StatementEmitter):
    def __init__(self, preamble: Preamble, program: Program, traced: bool) -> None:
        super().__init__(preamble, program, depth=0)
        self.traced = traced
        self.names = Names()

    def name(self, key: str) -> str:
        return self.names.of(key, self.program.members[key].name)

    def reference(self, expr: nodes.RuleRef | nodes.InputRef) -> str:
        arguments = ", ".join(map(self.emit, expr.parts))
        return f"self.{self.name(expr.key)}" + (f"({arguments})" if arguments else "")

    def write_class(self, name: str) -> list[str]:
        with self.block(f"class {name}({self.use('TracedCase' if self.traced else 'Case')}):"):
            self.write('"""The rules, for one set of inputs."""')
            for member in self.program.members.values():
                self.member, self.at = member, member.origin
                self.write("")
                self.write_member(member)
        self.member = None
        return self.lines

    def write_member(self, member: Rule | Input) -> None:
        name = self.name(member.key)
        if isinstance(member, Rule) and member.is_parameter and not self.traced:
            self.cite(member.cases[0])
            self.write(f"{name} = {self.expression(member.cases[0].value)}")
            return
        arguments = (
            [identifier(argument) for argument, _ in member.arguments] if isinstance(member, Rule) else []
        )
        self.write(f"@{self.use('metered' if arguments else 'once')}")
        if self.traced:
            self.write(f"@{self.use('traced')}({member.key!r})")
        with self.block(f"def {name}({', '.join(['self', *arguments])}):"):
            if isinstance(member, Rule):
                self.choose(member, "_wins", self.deliver)
                return
            self.write(comment(f"An input of {member.origin}"), f"value = self._given.get({member.name!r})")
            self.write(*self.guard(member, "value"))
            self.write(
                f"return {self.expression(member.default)} if value is None else value"
                if member.default
                else "return value"
            )

    def expression(self, expr: Expr) -> str:
        code = super().expression(expr)
        return f"({code})" if isinstance(self.member, Input) and " " in code else code

    def deliver(self, position: int, value: Expr) -> None:
        if self.traced:
            self.write(f"self._won({position})")
        self.write(f"return {self.expression(value)}")
