PYTHON ?= python3
BIN := .venv/bin
ORDER := order_price_protection side=buy nbo=1.10 internal_offer=1.07 limit_price=1.62

.PHONY: demo test lint

.venv/installed: pyproject.toml
	$(PYTHON) -m venv .venv
	$(BIN)/python -m pip install --quiet --disable-pip-version-check --editable ".[dev]"
	touch $@

demo: .venv/installed
	$(BIN)/rulec exhibit SR-BX-2015-034
	$(BIN)/rulec eval $(ORDER) --at before:SR-BX-2015-034
	$(BIN)/rulec eval $(ORDER) --at SR-BX-2015-034 --explain

test: .venv/installed
	$(BIN)/python -m pytest

lint: .venv/installed
	$(BIN)/ruff check .
	$(BIN)/ruff format --check .
	$(BIN)/mypy
	$(BIN)/lint-imports
