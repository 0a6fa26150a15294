# CMake does the building; these are the everyday commands.
BUILD ?= build
PREFIX ?= /usr/local
VENV = build/venv

.PHONY: all demo test lint bench web wheel install clean
.NOTPARALLEL:

all:
	@scripts/dependencies.sh build
	@test -e $(BUILD)/build.ninja -o -e $(BUILD)/Makefile || cmake -S . -B $(BUILD) -G Ninja --log-level=WARNING
	@cmake --build $(BUILD) --target gcbp_command gcbp_shared

demo: all
	$(BUILD)/gcbp solve examples/garden_room.csv --bins examples/timber.csv --spacing 3 --trim 10

test: $(VENV)/ready
	@scripts/dependencies.sh build lint test web
	@scripts/check.sh $(STEPS)

lint: $(VENV)/ready
	@scripts/dependencies.sh build lint
	@scripts/check.sh lint

bench: $(VENV)/ready
	@scripts/dependencies.sh build
	@$(VENV)/bin/python bench/run.py $(ARGS)

web:
	@scripts/dependencies.sh web
	@$(MAKE) --silent --jobs "$$(nproc)" -f web/Makefile
	@echo "Open dist/gcbp.html in a browser."

wheel: $(VENV)/ready
	@scripts/dependencies.sh build
	@$(VENV)/bin/python scripts/wheel_with_libraries.py dist

install: all
	cmake --install $(BUILD) --prefix "$(PREFIX)" --strip

clean:
	rm -rf build dist

$(VENV)/ready: scripts/requirements.txt
	@scripts/dependencies.sh python
	@echo "Installing the Python tools into $(VENV)"
	@python3 -m venv $(VENV)
	@$(VENV)/bin/pip install --quiet --disable-pip-version-check --no-compile -r scripts/requirements.txt
	@touch $@
