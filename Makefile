# Everything runs on passagemath in .venv, except test-sage.
PYTHON ?= python3
# The Python that has Debian's Sage.
SAGE_PYTHON ?= /usr/bin/python3
BASIS ?= 2413, 3142
SLOWER ?= 4

BIN := .venv/bin
DOCTESTED := sage_simplefin README.md
MANUAL := doc/*.rst doc/*/*.rst
COMPILED := sage_simplefin/_routes/insertion/by_size/packed sage_simplefin/_routes/grids
COMPILED += sage_simplefin/_routes/insertion/states
STARTUP := $(CURDIR)/tools/startup.py
# The versions of Python that passagemath 10.8 is built for.
SUITABLE := import sys; sys.exit(not (3, 11) <= sys.version_info < (3, 15))

.PHONY: run shell notebook test test-exhaustive lint doc pictures test-sage test-install
.PHONY: test-slow-machine benchmark census census-of-posets

run: .venv/installed
	@$(BIN)/sage-simplefin "$(BASIS)"

shell: .venv/installed
	@PYTHONSTARTUP="$(STARTUP)" $(BIN)/sage

# The kernels that passagemath brings are hidden: they need parts of it that are not installed.
notebook: .venv/notebook-installed
	@$(BIN)/python -m ipykernel install --sys-prefix --name sage_simplefin \
		--display-name "Sage with sage_simplefin" --env PYTHONSTARTUP "$(STARTUP)"
	@mkdir -p notebooks
	@test -e notebooks/first.ipynb || cp tools/first.ipynb notebooks
	$(BIN)/jupyter-notebook notebooks/first.ipynb \
		--KernelSpecManager.allowed_kernelspecs=sage_simplefin \
		--MappingKernelManager.default_kernel_name=sage_simplefin $(ARGS)

test: .venv/dev-installed
	$(BIN)/python -m pytest -q -n 2 --dist worksteal -m "not exhaustive"
	$(BIN)/python tools/doctests.py $(DOCTESTED)

test-exhaustive: .venv/dev-installed
	$(BIN)/python -m pytest -q -n 2 --dist worksteal -m exhaustive
	$(BIN)/python tools/doctests.py $(MANUAL)

test-slow-machine: .venv/dev-installed
	SLOWER=$(SLOWER) PYTHONPATH="$(CURDIR)/tools/fast_clock" $(MAKE) -k test test-exhaustive

lint: .venv/dev-installed
	$(BIN)/ruff check .
	$(BIN)/ruff format --check .
	$(BIN)/mypy

doc: .venv/dev-installed
	$(BIN)/python -m sphinx -W --keep-going -q -b html doc doc/_build/html

pictures: .venv/installed
	$(BIN)/python tools/pictures.py $(ARGS)

census: .venv/installed
	$(BIN)/python tools/census.py $(ARGS)

census-of-posets: .venv/installed
	$(BIN)/python tools/census_of_posets.py $(ARGS)

# The environment sees the installed Sage and adds nothing to it.
test-sage:
	$(SAGE_PYTHON) -m venv --system-site-packages .venv-sage
	.venv-sage/bin/python -m pip install -q -e ".[test]"
	.venv-sage/bin/python -m pytest -q -n 2 --dist worksteal $(ARGS)
	.venv-sage/bin/python tools/doctests.py $(DOCTESTED) $(MANUAL)

test-install: .venv/dev-installed
	bash tools/check_install.sh $(BIN)/python

benchmark: .venv/dev-installed
	$(BIN)/python -m pip install -q -e ".[benchmark]"
	$(BIN)/python benchmarks/run.py $(ARGS)

# A .venv that has the wrong Python or no pip is made afresh, and none is made with a wrong Python.
.venv/installed: pyproject.toml $(wildcard setup.py $(COMPILED:=/*.pyx) $(COMPILED:=/*.h*))
	@$(BIN)/python -c 'import pip; $(SUITABLE)' 2> /dev/null || { \
		$(PYTHON) -c '$(SUITABLE)' || { \
			echo "passagemath needs Python 3.11 to 3.14, and $(PYTHON) is not one." \
				"Name another, as in: make $(MAKECMDGOALS) PYTHON=python3.12" >&2; \
			exit 1; }; \
		$(PYTHON) -m venv --clear .venv; }
	$(BIN)/python -m pip install -q -e ".[passagemath]"
	@touch $@

.venv/dev-installed: .venv/installed
	$(BIN)/python -m pip install -q -e ".[test,dev,dask]"
	@touch $@

.venv/notebook-installed: .venv/installed
	$(BIN)/python -m pip install -q -e ".[notebook]"
	@touch $@
