# make book      build the book              make lab       open the chapters in JupyterLab
# make test      run every test              make refresh   re-execute them (CHAPTERS="03 07")
# make lint      run ruff and mypy           make clean     remove the built book
# make check     check the conventions      make renumber  number things, and mend mentions
# make quick     run the library's tests     make lowest    run them on the oldest dependencies
# make pdf       build it for print, with TeX (CHAPTERS=03 for one chapter)
# make slides    build the lecture slides (CHAPTERS=03 for one deck)
# make benchmarks   compare with other packages, and write docs/performance.md
# Each sets up its environment first, if it is missing or out of date.

PYTHON ?= python3
BIN := .venv/bin
READY := .venv/.installed
PYTEST := -m pytest --numprocesses auto --maxprocesses 4 --dist loadgroup
# The doctests and every folder of tests, but those of the chapters, pages, course, exams and installation.
LIBRARY := arlib $(wildcard tests/test_*.py) \
  $(filter-out $(addprefix tests/,book/% browser/% course/% exams/% install/% support/% _%),$(wildcard tests/*/.)) \
  $(addprefix tests/book/test_,check.py cli.py datasets.py)

.PHONY: benchmarks book pdf slides check renumber test quick lowest lint lab refresh clean

# Sphinx does not repeat the warnings of a page that it has cached, so start from nothing.
book: $(READY)
	rm -rf _build/html _build/.doctrees
	$(BIN)/python tools/slides.py --no-pdf
	$(BIN)/jupyter-book build . --quiet --warningiserror --keep-going

pdf: $(READY)
	$(BIN)/python tools/pdf.py $(CHAPTERS)

slides: $(READY)
	$(BIN)/python tools/slides.py $(CHAPTERS)

# The tests import these in some hundred processes, which may be told to keep no bytecode.
test: $(READY)
	$(BIN)/python -m compileall -q arlib tools
	$(BIN)/python $(PYTEST) $(ARGS)

quick: $(READY)
	$(BIN)/python $(PYTEST) $(LIBRARY) $(ARGS)

# An old package may use what its own, newer dependencies have since deprecated.
lowest: .venv-lowest/.installed
	.venv-lowest/bin/python $(PYTEST) -W ignore::DeprecationWarning $(LIBRARY) $(ARGS)

.venv-lowest/.installed: requirements.txt pyproject.toml tools/floors.py
	$(PYTHON) -m venv --clear .venv-lowest
	.venv-lowest/bin/python tools/floors.py > .venv-lowest/floors.txt
	.venv-lowest/bin/python -m pip install --disable-pip-version-check --quiet --requirement .venv-lowest/floors.txt --editable .
	touch $@

lint: $(READY)
	$(BIN)/ruff check .
	$(BIN)/ruff format --check .
	$(BIN)/mypy

lab: $(READY)
	$(BIN)/jupyter-lab chapters

refresh: $(READY)
	$(BIN)/python tools/refresh.py $(CHAPTERS)

check: $(READY)
	$(BIN)/python tools/check.py $(CHAPTERS) $(ARGS)

renumber: $(READY)
	$(BIN)/python tools/renumber.py $(ARGS)

# The peers bring many dependencies of their own, so they get a separate environment, with
# the same pinned versions.
benchmarks:
	test -x .venv-benchmarks/bin/pip || $(PYTHON) -m venv .venv-benchmarks
	.venv-benchmarks/bin/python -m pip install --disable-pip-version-check --quiet --constraint requirements.txt --editable '.[benchmarks]'
	.venv-benchmarks/bin/python benchmarks/run.py

clean:
	rm -rf _build

$(READY): requirements.txt pyproject.toml
	@$(PYTHON) -c 'import sys; sys.exit(sys.version_info < (3, 11))' || \
	  { echo "Python 3.11 or later is needed; name one, as in: make PYTHON=python3.12"; exit 1; }
	test -x $(BIN)/pip || $(PYTHON) -m venv .venv
	$(BIN)/python -m pip install --disable-pip-version-check --quiet --requirement requirements.txt
	$(BIN)/python -m pip install --disable-pip-version-check --quiet --no-deps --editable .
	touch $@
