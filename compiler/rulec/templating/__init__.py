"""The one gate through which Jinja from a rulebook passes, since a rulebook may come from anyone."""
