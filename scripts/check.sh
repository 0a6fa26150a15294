#!/bin/sh
# Usage: check.sh [STEP...]
# What `make test` runs: the steps named, or all of them. Each kind of build has its own folder under build/.
set -eu
cd "$(dirname "$0")/.."
PATH="$PWD/build/venv/bin:$PATH"
jobs=$(nproc)

configure() {
    folder=build/$1
    shift
    cmake -S . -B "$folder" -G Ninja --log-level=WARNING -DGCBP_WERROR=ON "$@" >/dev/null
}

compile() {
    folder=build/$1
    shift
    ninja -C "$folder" -j "$jobs" --quiet -k 0 "$@"
}

unit_tests() {
    folder=build/$1
    shift
    ctest --test-dir "$folder" -j "$jobs" --output-on-failure --no-tests=error "$@"
}

configure_release() {
    configure check -DGCBP_TESTS=ON -DGCBP_BENCHMARKS=ON -DGCBP_PYTHON=ON
}

sources() {
    git ls-files --cached --others --exclude-standard "$@"
}

# Usage: configure_sanitized FOLDER SANITIZERS OPTIMISATION [OPTION...]
configure_sanitized() {
    name=$1 sanitizers=$2 level=$3
    shift 3
    configure "$name" -DCMAKE_BUILD_TYPE=None -DCMAKE_C_FLAGS="$level" -DGCBP_SANITIZE="$sanitizers" "$@"
}

step_lint() {
    sources '*.c' '*.h' '*.cpp' | xargs clang-format --dry-run --Werror
    python scripts/check_includes.py
    ruff check --quiet
    ruff format --check --quiet
    mypy
    NODE_PATH=/usr/share/nodejs eslint --format unix web
    tsc --project web
    configure_release
    sources '*.c' '*.cpp' | xargs -P "$jobs" -n 4 clang-tidy -p build/check --quiet >build/tidy.log 2>&1 ||
        { grep -v ' generated\.$' build/tidy.log; return 1; }
}

step_release() {
    configure_release
    compile check
    unit_tests check
    GCBP="$PWD/build/check/gcbp" pytest -n "$jobs" tests/cli
}

step_python() {
    configure_release
    compile check gcbp_command gcbp_python
    GCBP="$PWD/build/check/gcbp" PYTHONPATH="$PWD/build/check/python" pytest -n "$jobs" --dist loadfile tests/python
}

step_address() {
    configure_sanitized address address,undefined -O1 -DGCBP_TESTS=ON
    compile address
    unit_tests address
    GCBP="$PWD/build/address/gcbp" pytest -n "$jobs" tests/cli
}

step_thread() {
    configure_sanitized thread thread -O1 -DGCBP_TESTS=ON
    compile thread test_threads
    TSAN_OPTIONS="suppressions=$PWD/scripts/tsan.supp" unit_tests thread -R '^test_threads$'
}

# Optimising would take longer than these brief runs do.
step_fuzz() {
    CC=clang CXX=clang++ configure_sanitized fuzz address,undefined -O0 -DGCBP_FUZZ=ON
    compile fuzz fuzzers
    unit_tests fuzz
}

step_web() {
    configure_release
    compile check gcbp_command
    make --silent --jobs "$jobs" -f web/Makefile
    GCBP="$PWD/build/check/gcbp" pytest -n "$jobs" tests/web
}

step_install() {
    pytest tests/install
}

# Runs each step to its end, whether or not the others pass, and only then shows its output.
run_lane() {
    status=0
    for step; do
        scripts/check.sh "$step" >"build/$step.log" 2>&1 || { status=1; echo "== $step FAILED" >>"build/$step.log"; }
        cat "build/$step.log"
    done
    exit "$status"
}

# Every step leaves a core idle at times, so two lanes run side by side. The first has all that use build/check.
if [ $# -eq 0 ]; then
    mkdir -p build
    echo "Running the steps, two at a time. Each reports when it ends."
    printf '%s\n' 'lint release python web' 'install address thread fuzz' | xargs -P 2 -L 1 scripts/check.sh --lane
elif [ "$1" = --lane ]; then
    shift
    run_lane "$@"
else
    for step; do
        echo "== $step"
        start=$(date +%s)
        "step_$step"
        echo "== $step passed in $(($(date +%s) - start)) s"
    done
fi
