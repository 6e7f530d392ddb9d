PYTHON ?= python3
BIN := .venv/bin

.PHONY: report test bytecode lint benchmark faults networks products evidence check-slurm check-install pins

report: .venv/installed
	$(BIN)/heliocheck run

test: lint bytecode
	$(BIN)/pytest --numprocesses 2 --dist loadgroup

# Where Python may not write it, each of the tests' many processes would compile the source anew.
bytecode: .venv/installed
	$(BIN)/python -m compileall -q workflow

lint: .venv/installed
	$(BIN)/ruff check .
	$(BIN)/ruff format --check .
	$(BIN)/mypy
	$(BIN)/snakefmt --check Snakefile rules

benchmark: .venv/installed
	$(BIN)/python benchmarks/speed.py

faults: .venv/installed
	$(BIN)/python benchmarks/faults.py --set-aside

networks: .venv/installed
	$(BIN)/python benchmarks/networks.py

products: .venv/installed
	$(BIN)/python benchmarks/products.py --set-aside

evidence: .venv/installed
	$(BIN)/python benchmarks/evidence.py

check-slurm: .venv/installed
	PATH="$(CURDIR)/$(BIN):$$PATH" scripts/check-slurm $(PROJECT)

check-install:
	PYTHON=$(PYTHON) scripts/check-install

.venv/installed: requirements.txt pyproject.toml
	@$(PYTHON) -c 'import sys; sys.exit(0 if (3, 11) <= sys.version_info < (3, 15) else "heliocheck needs Python 3.11 to 3.14: make PYTHON=python3.13")'
	$(PYTHON) -m venv .venv
	$(BIN)/python -m pip install --quiet --no-deps --requirement requirements.txt
	$(BIN)/python -m pip install --quiet --no-deps --editable .
	touch $@

# For maintainers: needs uv.
pins:
	uv pip compile --quiet --universal --no-header --no-annotate --all-extras \
		--python-version 3.11 pyproject.toml --output-file requirements.txt
