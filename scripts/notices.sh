#!/bin/sh
# Usage: notices.sh [--add] FOLDER FILE...
# Writes FOLDER/NOTICE and FOLDER/third-party/ for a build that holds code from the libraries FILE... Each licence
# comes from the system's package that owns the file, so a new library needs no edit here. With --add, the
# packages that FOLDER has already are kept.
set -eu
earlier=''
if [ "$1" = --add ]; then
    shift
    earlier=$(sed '1,/^Packages:$/d' "$1/NOTICE")
else
    rm -rf "$1/third-party"
fi
folder=$1 texts=$1/third-party
shift
mkdir -p "$texts"
# Cbc's own source names this version of the licence too; Debian's file names only the first.
cp "$(dirname "$0")/EPL-2.0.txt" "$texts"

# Debian may know a file under /lib or /usr/lib, and may install it as a link.
debian_package() {
    for path in "$1" "${1#/usr}" "$(realpath "$1")"; do
        dpkg-query --search "$path" 2>/dev/null | sed -n '1s/:.*//p' | grep . && return
    done
}

add_debian_package() {
    cp "/usr/share/doc/$1/copyright" "$texts/$1.txt"
    grep -o '/usr/share/common-licenses/[A-Za-z0-9.-]*[A-Za-z0-9]' "$texts/$1.txt" | sort -u | while read -r text; do
        [ ! -e "$text" ] || cp "$text" "$texts"
    done
    dpkg-query --show -f='${Package}: ${source:Package}=${source:Version}\n' "$1"
}

add_rpm_package() {
    rpm --query --licensefiles "$1" | while read -r text; do
        [ ! -f "$text" ] || cp "$text" "$texts/$1-${text##*/}"
    done
    rpm --query --queryformat '%{NAME}: %{SOURCERPM}, under %{LICENSE}\n' "$1"
}

describe() {
    if package=$(debian_package "$1"); then
        add_debian_package "$package"
    elif package=$(rpm --query --file --queryformat '%{NAME}' "$1" 2>/dev/null); then
        add_rpm_package "$package"
    else
        echo "warning: no package owns $1; add its licence to $texts before passing this build on" >&2
        echo "${1##*/}: from no package; its licence is with its source"
    fi
}

packages=$(for file; do describe "$(realpath --no-symlinks "$file")"; done)

cat >"$folder/NOTICE" <<END
gcbp is under the MIT licence, in LICENSE. This build also holds unmodified code from the packages below. Each keeps
its own licence, which is in third-party/.

COIN-OR Clp, Cbc, Cgl, Osi and CoinUtils are under the Eclipse Public License. On behalf of all their contributors,
all warranties and conditions, express and implied, are disclaimed, including those of title, non-infringement,
merchantability and fitness for a particular purpose, and all liability for damages is excluded, including direct,
indirect, special, incidental and consequential damages such as lost profits. Any terms that differ from the
Eclipse Public License are offered by the authors of gcbp alone.

Each line names a package and its source package. Debian's are at https://snapshot.debian.org, or come from
\`apt-get source NAME=VERSION\`; the COIN-OR libraries are also at https://github.com/coin-or. Some code, such as
libquadmath, is under the GNU LGPL. You may change any of these libraries and link gcbp to your version, by building
gcbp from its source; with -DGCBP_STATIC_COMMAND=OFF it loads them all as shared libraries.

Packages:
$(printf '%s\n' "$earlier" "$packages" | grep . | sort -u)
END
