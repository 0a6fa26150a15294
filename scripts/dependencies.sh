#!/bin/sh
# Usage: dependencies.sh GROUP...
# Makes sure that what the groups need is there. On Debian and its kin it installs what is missing, unless
# GCBP_NO_INSTALL is set; elsewhere it names the packages.
set -eu

program() { command -v "$1"; }
library() { pkg-config --exists "$1"; }
compiler_file() { [ -e "$("$1" -print-file-name="$2")" ]; }
python_headers() { python3 -c 'import os, sysconfig; os.stat(sysconfig.get_path("include") + "/Python.h")'; }
python_venv() { python3 -c 'import ensurepip, venv'; }
clang_runtime() { ls "$(clang -print-resource-dir)"/lib/*/libclang_rt.fuzzer*; }
is_debian() { [ -e /etc/debian_version ] && program apt-get >/dev/null; }

# Only makes the command start faster, so other systems do without it.
fortran_archive() { ! is_debian || compiler_file gcc libgfortran.a; }

# Each line: a group, the Debian package, the Fedora package, and a command that succeeds when it is there.
needs() {
    cat <<'END'
build  g++                 gcc-c++             program c++
build  cmake               cmake               program cmake
build  ninja-build         ninja-build         program ninja
build  pkg-config          pkgconf-pkg-config  program pkg-config
build  coinor-libclp-dev   coin-or-Clp-devel   library clp
build  coinor-libcbc-dev   coin-or-Cbc-devel   library cbc
build  libjson-c-dev       json-c-devel        library json-c
build  zlib1g-dev          zlib-devel          library zlib
build  libminizip-dev      minizip-compat-devel library minizip
build  libexpat1-dev       expat-devel         library expat
build  libxlsxwriter-dev   libxlsxwriter-devel library xlsxwriter
build  gfortran            gcc-gfortran        fortran_archive
python python3-dev         python3-devel       python_headers
python python3-venv        python3             python_venv
lint   libcmocka-dev       libcmocka-devel     library cmocka
lint   clang-format        clang-tools-extra   program clang-format
lint   clang-tidy          clang-tools-extra   program clang-tidy
lint   git                 git                 program git
lint   eslint              nodejs-eslint       program eslint
lint   node-typescript     typescript          program tsc
web    emscripten          emscripten          program emcc
web    esbuild             golang-github-evanw-esbuild program esbuild
web    dpkg-dev            dpkg-dev            program dpkg-source
test   clang               clang               program clang
test   libclang-rt-dev     compiler-rt         clang_runtime
test   chromium            chromium            program chromium
test   groff-base          groff-base          program groff
test   locales             glibc-locale-source test -e /usr/share/i18n/locales/tr_TR
END
}

debian='' fedora=''
while read -r group debian_name fedora_name probe; do
    case " $* " in *" $group "*) ;; *) continue ;; esac
    if ! $probe >/dev/null 2>&1 </dev/null; then
        debian="$debian $debian_name" fedora="$fedora $fedora_name"
    fi
done <<END
$(needs)
END
[ -n "$debian" ] || exit 0

as_root=''
[ "$(id -u)" = 0 ] || as_root=sudo
if is_debian && [ -z "${GCBP_NO_INSTALL:-}" ] && { [ -z "$as_root" ] || program sudo >/dev/null; }; then
    echo "Installing the missing packages:$debian"
    # One unreachable third-party source should not stop an install that may not need it.
    $as_root apt-get update -qq || echo "Some package lists could not be updated; going on."
    # shellcheck disable=SC2086
    $as_root env DEBIAN_FRONTEND=noninteractive apt-get install -qq -y --no-install-recommends $debian >/dev/null
    echo "Installed."
else
    cat >&2 <<END
Some packages are missing. Install them as root, then run this again.
  Debian, Ubuntu: apt-get install$debian
  Fedora:         dnf install$fedora
END
    exit 1
fi
