"""Limits on rule files. They are far above real use, and keep a hostile or broken file cheap to refuse."""

FILE_BYTES = 16 * 2**20
YAML_DEPTH = 64
OUTLINE_DEPTH = 30
ALIASED_VALUES = 10_000
EXPRESSION_DEPTH = 60
RECORD_FIELDS = 200
TYPE_DEPTH = 8
RULE_DEPTH = 100
TEMPLATE_STEPS = 100_000
TEMPLATE_OUTPUT = 1_000_000
