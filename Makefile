PYTHON ?= python3
BIN := .venv/bin
LOWEST := .venv-lowest
INSTALL := $(BIN)/python -m pip install --quiet --disable-pip-version-check --editable
ORDER := order_price_protection side=buy nbo=1.10 internal_offer=1.07 limit_price=1.62

.PHONY: demo test lint lowest vsix

.venv/installed: pyproject.toml
	$(PYTHON) -m venv .venv
	$(INSTALL) .
	touch $@

.venv/installed-dev: .venv/installed
	$(INSTALL) ".[dev]"
	touch $@

demo: .venv/installed
	$(BIN)/rulec exhibit SR-BX-2015-034
	$(BIN)/rulec eval $(ORDER) --at before:SR-BX-2015-034
	$(BIN)/rulec eval $(ORDER) --at SR-BX-2015-034 --explain

test: .venv/installed-dev
	$(BIN)/python -m pytest --numprocesses auto --maxprocesses 4 --dist loadfile

lint: .venv/installed-dev
	$(BIN)/ruff check .
	$(BIN)/ruff format --check .
	$(BIN)/mypy
	$(BIN)/lint-imports

# Runs the main commands with each direct dependency at the lowest version that pyproject.toml allows.
lowest:
	$(PYTHON) -m venv --clear $(LOWEST)
	$(LOWEST)/bin/python -m pip install --quiet --disable-pip-version-check uv
	$(LOWEST)/bin/uv pip install --python $(LOWEST)/bin/python --resolution lowest-direct --editable .
	$(LOWEST)/bin/python tests/main_commands.py

# The VS Code extension, as dist/rulec.vsix. Only this needs Node.
vsix:
	cd editors/vscode && npm install --no-audit --no-fund && npm run package
