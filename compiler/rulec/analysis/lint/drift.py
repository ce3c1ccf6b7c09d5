"""Warns where a filing changes what a provision prints and not what it computes, or the other way round."""

from collections.abc import Iterator
from functools import cached_property

from rulec.analysis.lint.acknowledgements import warning
from rulec.analysis.lint.counterparts import Counterparts
from rulec.analysis.lint.logic_changes import LogicChanges
from rulec.analysis.lint.word_changes import WordChanges
from rulec.book.driver import History
from rulec.history.edits import Edit
from rulec.history.snapshot import Provision
from rulec.history.timeline import AppliedFiling
from rulec_runtime.errors import Diagnostic


def in_filing(history: History, applied: AppliedFiling) -> Iterator[tuple[Edit, Diagnostic]]:
    """A warning for each provision whose words and logic may have parted, with the edit that answers for it."""
    drift = _Drift(history, applied)
    for provision in drift.provisions:
        if problem := drift.problem(provision):
            code, message, advice = problem
            edit = drift.edit_for(provision)
            snapshot = applied.after if applied.after.get(provision.id) else applied.before
            message = f"{applied.filing.name} {message}"
            yield edit, warning(snapshot, provision, edit.change.target, code, message, advice).diagnostic


class _Drift:
    def __init__(self, history: History, applied: AppliedFiling) -> None:
        self.applied = applied
        self.pairs = Counterparts(applied)
        reached = filter(None, map(self.pairs.latest, sorted(history.reach(applied).provisions)))
        self.provisions = list({provision.id: provision for provision in reached}.values())
        self.logic = LogicChanges(history, applied, self.pairs)
        self.logic_less_figures = LogicChanges(history, applied, self.pairs, figures=False)
        before, after = history.compile(applied.before), history.compile(applied.after)
        self.words = WordChanges(before, after, self.pairs, self.provisions, self.logic.is_figure)

    def problem(self, provision: Provision) -> tuple[str, str, str] | None:
        if provision.id in self.unmarked:
            message = "changes this provision's logic but not its words, so the exhibit will not show it"
            return "logic-without-text", message, "amend the text to match"
        if self._has_unfollowed_words(provision):
            return (
                "text-without-logic",
                "changes this provision's words but not its logic",
                "amend the rules to match",
            )
        return None

    @cached_property
    def changed(self) -> set[str]:
        """The provisions whose logic changes, other than in figures that the exhibit marks."""
        return {
            provision.id
            for provision in self.provisions
            if self.logic.changes_in(provision.id, self.words.marks)
            or not all(map(self.words.marks, self.logic.changed_figures(provision.id)))
        }

    @cached_property
    def unmarked(self) -> set[str]:
        return {id for id in self.changed if not self.words.are_changed(id)}

    def _has_unfollowed_words(self, provision: Provision) -> bool:
        id = provision.id
        old, new = self.pairs.earlier(id), self.pairs.later(id)
        if old is None or new is None or not self.words.are_changed(id):
            return False
        stating = self.logic.stated_by(provision, self.words.figures_in(provision))
        if stating is None:
            return False
        # The logic may have followed the words through a rule in another provision.
        following = self.changed & {id, *stating}
        if set(old.content.defined_names) != set(new.content.defined_names):
            following.add(id)
        if following and self.words.change_a_test(old, new):
            return not any(self._may_follow_a_new_test(other, id) for other in following)
        return not following

    def _may_follow_a_new_test(self, id: str, reworded: str) -> bool:
        """A new figure is no new test. Nor does a change answer for others' words when it has new words of its own."""
        has_own_words = id != reworded and id not in self.unmarked
        return not has_own_words and self.logic_less_figures.changes_in(id, self.words.marks)

    def edit_for(self, provision: Provision) -> Edit:
        """The provision's own edit. Failing that, one that changed something in its scope, or else any."""
        edits = list(self.applied.touched.values())
        own = [edit for edit in self.applied.edits if edit.id == provision.id]
        scope = self.logic.scope_root(provision.id)
        near = [edit for edit in edits if self.logic.scope_root(edit.id) == scope]
        return next(iter([*(edit for edit in own if edit.parts), *own, *near, *edits]))
