"""Makes up the changes of a history whose scopes lean on each other. Names are few, so that they meet and clash."""

SCOPES = ["fees", "limits", "tiers", "local", "north", "south", "east", "west"]
PARAMETERS = ["cap", "rate", "floor", "step", "term", "share", "lot"]
RULES = ["fee", "most", "tier", "extra"]
DECISIONS = ["charge", "allowed", "ask", "quote", "bill"]
LABELS = [
    ["Rule 1", "Rule 2", "Rule 3", "Rule 4", "Rule 5", "Rule 6", "Rule 7"],
    ["(a)", "(b)", "(c)", "(d)"],
    ["(1)", "(2)", "(a)"],
]
INPUTS = [
    {"size": "integer"},
    {"size": "integer, at most 1"},
    {"size": "money"},
    {"size": "integer, default 1", "side": "kind"},
    {"size": "integer", "side": "one of buy, sell"},
    {"lots": "integer"},
    {},
]

BASELINE = [
    {"add": "Rule 1", "scope": "fees", "text": "Fees.", "inputs": {"size": "integer"}, "decisions": {"charge": ["fee"]}},
    {"add": "Rule 1(a)", "text": "It is {{ rate }}.", "parameters": {"rate": "2"}, "rules": {"fee": "rate * size"}},
    {
        "add": "Rule 1(b)",
        "text": 'Notwithstanding {{ cite("(a)") }}, it is at most {{ limits.cap }}.',
        "notwithstanding": "(a)",
        "rules": {"fee": "min(ordinary(fee), limits.most)"},
    },
    {"add": "Rule 1(b)(1)", "text": "See paragraph (a)."},
    {"add": "Rule 2", "scope": "limits", "text": "Limits.", "types": {"kind": "one of buy, sell"}},
    {"add": "Rule 2(a)", "text": "It is {{ cap }}.", "parameters": {"cap": "10"}, "rules": {"most": "cap + tiers.step"}},
    {"add": "Rule 2(b)", "text": "See Rule 1(b).", "decisions": {"allowed": ["most"]}},
    {"add": "Rule 3", "text": "The floor is {{ floor }}."},
    {"add": "Rule 3(a)", "scope": "tiers", "text": "Steps.", "parameters": {"step": "5", "lot": "100"}},
    {"add": "Rule 3(a)(1)", "text": "Words."},
    {"add": "Rule 3(b)", "text": "It is {{ floor }}.", "parameters": {"floor": "1"}},
    {"add": "Rule 3(c)", "text": "Exceptions.", "notwithstanding": "(b)"},
    {"add": "Rule 3(c)(1)", "scope": "local", "text": "Words.", "rules": {"extra": "fees.rate"}},
    {"add": "Rule 4", "text": 'Two cost {{ decide("charge", size=2).fee }}.'},
    {"add": "Rule 4(a)", "text": 'See {{ cite("Rule 2(a)") }} and {{ limits.most }}.'},
    {"add": "Rule 4(b)", "text": "Words.", "examples": [{"decision": "allowed", "expect": {"most": "15"}}]},
    {"add": "Rule 5", "text": "A step is {{ tiers.step | words }}."},
    {"add": "Rule 5(a)", "text": "See Rule 2(b), Rule 3(a)(1), Rule 3(c)(1), Rule 4(a) and Rule 4(b)."},
]  # fmt: skip


def some_changes(random, snapshot):
    """One filing's changes to a version. They often have a fault."""
    drafter = _Drafter(random, snapshot)
    return [drafter.change() for _ in range(random.choice([1, 1, 1, 2, 2, 3]))]


class _Drafter:
    def __init__(self, random, snapshot):
        self.random, self.snapshot = random, snapshot
        self.provisions = list(snapshot.walk())[1:]

    def change(self):
        verb = self.random.choices(["add", "amend", "move", "repeal"], weights=[5, 10, 4, 1])[0]
        if verb == "add" or not self.provisions:
            near = self.random.choice([self.snapshot[""], *self.provisions])
            return {"add": self.place_under(near), "text": "New.", **self.keys(near), **self.keys(near)}
        with_logic = [one for one in self.provisions if one.content.rules or one.content.decisions]
        target = self.random.choice([*self.provisions, *with_logic])
        change = {verb: self.snapshot.citation(target.id)}
        if verb == "move":
            change["to"] = self.place_under(self.random.choice([self.snapshot[""], *self.provisions]))
        elif verb == "amend":
            change |= self.keys(target)
        return change

    def place_under(self, parent):
        """A free place under a provision, or else beside it."""
        labels = [level.label for level in self.snapshot.path(parent.id)]
        if len(labels) >= len(LABELS):
            return self.place_under(self.snapshot[parent.parent])
        taken = [child.label for child in self.snapshot.children(parent)]
        free = [label for label in LABELS[len(labels)] if label not in taken]
        return "".join([*labels, self.random.choice(free or taken)])

    def keys(self, provision):
        """Some keys for a provision, or for a new one under it."""
        choice, content = self.random.choice, provision.content
        options = {
            "text": (7, lambda: self.text(provision)),
            "parameters": (4, lambda: self.entry(content.parameters, PARAMETERS, self.figure())),
            "rules": (5, lambda: self.entry(content.rules, RULES, self.definition(provision))),
            "scope": (2, lambda: choice(SCOPES)),
            "inputs": (1, lambda: choice(INPUTS)),
            "types": (1, lambda: choice([{"kind": "one of buy, sell"}, {"kind": "one of buy, cross"}, {}])),
            "decisions": (2, lambda: choice([{choice(DECISIONS): [self.name(provision)]}, {}])),
            "notwithstanding": (2, lambda: choice([[self.citation()], [self.citation()], []])),
            "readings": (1, lambda: [{"reading": "So.", "reason": "Thus.", "outranks": [self.citation()]}]),
            "claims": (1, lambda: {"It is small": f"{self.name(provision)} < 100"}),
            "examples": (1, lambda: choice([[self.example()], []])),
        }
        (key,) = self.random.choices(list(options), weights=[weight for weight, _ in options.values()])
        return {key: options[key][1]()}

    def entry(self, existing, names, value):
        if existing and self.random.random() < 0.6:
            return {self.random.choice(list(existing)): self.random.choice([value, value, "repealed"])}
        return {self.random.choice(names): value}

    def figure(self):
        return self.random.choice(["0", "3", "7", "12", "2.5", "$4", "30 days"])

    def citation(self):
        provision = self.random.choice(self.provisions)
        return provision.label if self.random.random() < 0.2 else self.snapshot.citation(provision.id)

    def name(self, user):
        """Mostly the name of a parameter or a rule that there is, as it would be written in `user`."""
        declared = [
            (self.snapshot.scope_root(provision.id), name)
            for provision in self.provisions
            for name in (*provision.content.parameters, *provision.content.rules)
        ]
        if not declared or self.random.random() < 0.05:
            return self.random.choice(PARAMETERS)
        root, name = self.random.choice(declared)
        is_far = root.content.scope and root.id != self.snapshot.scope_root(user.id).id
        return f"{root.content.scope.name}.{name}" if is_far else name

    def definition(self, provision):
        one, other = self.name(provision), self.name(provision)
        return self.random.choice(
            [
                one,
                self.figure(),
                f"{self.random.randint(1, 9)} + 1",
                f"{one} + {other}",
                f"60 / {one}",
                f"{one} * size",
                f"{one} when {other} > 3",
                f"ordinary({self.random.choice(RULES)}) + 1",
                "if side is sell then 1 else 2",
            ]
        )

    def decision(self):
        """A decision that there is, and one of its outputs."""
        outputs = [
            (name, output.name)
            for provision in self.provisions
            for name, decision in provision.content.decisions.items()
            for output, _ in decision.outputs
        ]
        return self.random.choice(outputs or [("ask", "fee")])

    def example(self):
        decision, output = self.decision()
        return {
            "decision": decision,
            "given": self.random.choice([{}, {"size": "2"}]),
            "expect": {output: "4"},
        }

    def text(self, provision):
        decision, output = self.decision()
        given = self.random.choice(["", ", size=2"])
        return self.random.choice(
            [
                "Other words.",
                "It costs $5.",
                f"See paragraph {self.random.choice(LABELS[1])}.",
                f"See {self.citation()}.",
                f'See {{{{ cite("{self.citation()}") }}}}.',
                f"It is {{{{ {self.name(provision)} }}}}.",
                f"It is {{{{ {self.name(provision)} }}}}.",
                f"It is the {{{{ {self.name(provision)} | ordinal }}}}.",
                f'It comes to {{{{ decide("{decision}"{given}).{output} }}}}.',
            ]
        )
