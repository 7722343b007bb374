PYTHON ?= python3
# The tested versions of the libraries. With PINS= on the command line, pip takes the newest.
PINS ?= constraints.txt
# Without bytecode, every command would compile calcgen again.
unexport PYTHONDONTWRITEBYTECODE
BIN := .venv/bin
INSTALL := $(BIN)/pip install --quiet $(PINS:%=--constraint %) --editable
READY := .venv/.ready
WEB := tools/web/node_modules/.ready

.PHONY: example test test-lowest test-newest pins lint bench clean prerequisites

example: prerequisites $(READY)
	$(BIN)/calcgen build projects/kingston-force-main
	$(BIN)/python tools/example.py

test: prerequisites .venv/.ready-dev $(WEB)
	OPENBLAS_NUM_THREADS=1 $(BIN)/pytest -n auto --dist loadfile

test-lowest test-newest: test-%: .venv/.ready-dev $(WEB)
	$(BIN)/python tools/versions.py $* -n auto --dist loadfile

pins: .venv/.ready-dev
	$(BIN)/python tools/versions.py pin

lint: .venv/.ready-dev $(WEB)
	$(BIN)/ruff check .
	$(BIN)/ruff format --check .
	$(BIN)/mypy
	npm run --silent --prefix tools/web lint

bench: prerequisites .venv/.ready-dev
	$(BIN)/python tools/bench/run.py

clean:
	rm -rf build dist projects/*/build

prerequisites:
	@$(PYTHON) tools/prerequisites.py

$(READY): pyproject.toml $(PINS) | prerequisites
	$(PYTHON) -m venv .venv
	$(INSTALL) .
	touch $@

# The tests run without npm too, but for the check of accessibility.
$(WEB): tools/web/package.json
	if command -v npm >/dev/null; then npm install --silent --prefix tools/web && touch $@; fi

.venv/.ready-dev: $(READY)
	$(INSTALL) '.[dev]'
	touch $@
