#!/bin/sh
# Usage: libraries.sh FOLDER CLANG FLAG...
# Compiles the third-party libraries for WebAssembly, from Debian's source packages. FOLDER gets libraries.a,
# include/ and licences.txt, all at once or not at all.
set -eu
target=$1 clang=$2
shift 2
flags="$* -w -DNDEBUG"
packages='clp coinutils json-c zlib expat libxlsxwriter'

mkdir -p "$(dirname "$target")"
work=$(mktemp -d "$target.XXXXXX")
trap 'rm -rf "$work"' EXIT
trap 'exit 1' HUP INT TERM
cd "$work"
mkdir -p apt/lists/partial apt/none sources objects result/include/minizip

# apt with its own sources and lists, so that the system's stay as they are.
own_apt() {
    apt-get -qq -o Dir::Etc::SourceList="$work/apt/sources.list" -o Dir::Etc::SourceParts="$work/apt/none" \
        -o Dir::State::Lists="$work/apt/lists" -o Dir::Cache="$work/apt" -o APT::Sandbox::User="$(id -un)" "$@"
}

# Usage: fetch PATTERN. Takes the sources from those of the system's suites whose name matches.
fetch() {
    # shellcheck disable=SC2016
    apt-get indextargets --format '$(ORIGIN) $(REPO_URI) $(RELEASE) $(COMPONENT)' 'Created-By: Packages' |
        awk -v suites="$1" '$1 ~ /^(Debian|Ubuntu)$/ && $3 ~ suites { print "deb-src", $2, $3, $4 }' |
        sort -u >apt/sources.list
    own_apt update && (cd sources && rm -rf ./* && own_apt source $packages) >apt/log 2>&1
}

# Usage: compile 'FLAG...' FILE...
compile() {
    own_flags=$1
    shift
    # shellcheck disable=SC2086
    (cd objects && printf '%s\n' "$@" | xargs -P "$(nproc)" -n 1 "$clang" $flags -I"$include" $own_flags -c)
}

folder_of() {
    echo "$work/sources/$1"-*/
}

build_coin() {
    utilities=$(folder_of coinutils)CoinUtils/src clp=$(folder_of clp)Clp/src
    cp "$utilities"/*.h "$utilities"/*.hpp "$include"
    cp "$clp"/*.h "$clp"/*.hpp "$include"
    # All but the experimental simplex, the program, and the bridges to other libraries.
    # shellcheck disable=SC2046
    compile '-std=c++14 -DHAVE_CMATH -DHAVE_CFLOAT -DCOIN_C_FINITE=std::isfinite -DCOIN_C_ISNAN=std::isnan' \
        $(printf '%s\n' "$utilities"/*.cpp "$clp"/Clp*.cpp "$clp"/Idi*.cpp |
            grep -Ev '/Clp(Main|Solver|_.*|Cholesky(Mumps|Pardiso|Taucs|Ufl|Wssmp.*))\.cpp|/CoinParam')
}

# Its own configuration would probe the compiler for longer than all the C libraries take to compile.
build_json() {
    json=$(folder_of json-c)
    for feature in ENDIAN_H FCNTL_H INTTYPES_H LIMITS_H LOCALE_H STDARG_H STDINT_H STDLIB_H STRINGS_H STRING_H \
        SYS_STAT_H SYS_TYPES_H UNISTD_H DECL_INFINITY DECL_ISINF DECL_ISNAN DECL_NAN OPEN REALLOC SETLOCALE \
        SNPRINTF STRCASECMP STRDUP STRERROR STRNCASECMP STRTOLL STRTOULL VASPRINTF VPRINTF VSNPRINTF; do
        echo "#define HAVE_$feature 1"
    done >"$json/config.h"
    printf '#define %s\n' 'STDC_HEADERS 1' 'SIZEOF_INT 4' 'SIZEOF_LONG 4' 'SIZEOF_LONG_LONG 8' 'SIZEOF_SIZE_T 4' \
        'SIZEOF_SSIZE_T 4' 'SIZEOF_INT64_T 8' >>"$json/config.h"
    echo '#define JSON_C_HAVE_INTTYPES_H 1' >"$json/json_config.h"
    grep -v '^@' "$json/json.h.cmakein" >"$json/json.h"
    cp "$json"/json*.h "$json"/arraylist.h "$json"/debug.h "$json"/linkhash.h "$json"/printbuf.h "$include"
    compile -D_GNU_SOURCE "$json"/*.c
}

build_zip() {
    zlib=$(folder_of zlib) minizip=$(folder_of zlib)contrib/minizip
    cp "$zlib"/zlib.h "$zlib"/zconf.h "$minizip"/*.h "$include"
    cp "$minizip"/*.h "$include/minizip"
    compile '-DHAVE_UNISTD_H -DNOCRYPT' "$zlib"/*.c "$minizip"/ioapi.c "$minizip"/unzip.c "$minizip"/zip.c
}

build_expat() {
    expat=$(folder_of expat)expat/lib
    cp "$expat"/expat.h "$expat"/expat_external.h "$include"
    printf '#define %s\n' 'BYTEORDER 1234' 'XML_CONTEXT_BYTES 1024' 'XML_GE 1' 'XML_DTD 1' 'XML_NS 1' \
        'XML_DEV_URANDOM 1' >"$expat/expat_config.h"
    compile "-I$expat" "$expat"/xmlparse.c "$expat"/xmlrole.c "$expat"/xmltok.c
}

build_xlsxwriter() {
    cp -r "$(folder_of libxlsxwriter)"include/* "$include"
    compile '-DUSE_SYSTEM_MINIZIP -DUSE_STANDARD_TMPFILE -DUSE_NO_MD5' "$(folder_of libxlsxwriter)"src/*.c
}

list_licences() {
    for package in $packages; do
        version=$(sed -n '1s/.*(\(.*\)).*/\1/p' "$(folder_of "$package")debian/changelog")
        printf '==== %s %s\nSource: https://sources.debian.org/src/%s/%s/\n\n' \
            "$package" "$version" "$package" "$version"
        cat "$(folder_of "$package")debian/copyright"
        echo
    done
    printf '==== Emscripten %s, with musl and the C++ library of LLVM\n' "$(emcc -dumpversion)"
    printf 'Source: https://sources.debian.org/src/emscripten/\n\n'
    cat /usr/share/doc/emscripten/copyright
    for licence in Apache-2.0 MPL-2.0; do
        printf '\n==== %s\n\n' "$licence"
        cat "/usr/share/common-licenses/$licence"
    done
}

echo "Compiling the page's libraries into $target. This takes some minutes, once."
# A mirror may list an update without holding its source. The release itself then serves.
fetch . || { echo "The updated sources cannot be fetched; taking the release's."; fetch '^[a-z]+$'; } ||
    { cat apt/log >&2; exit 1; }
include=$work/result/include
build_json
build_zip
build_expat
build_xlsxwriter
build_coin
emar rcs result/libraries.a objects/*.o
list_licences >result/licences.txt
[ -e "$target" ] || mv result "$target"
