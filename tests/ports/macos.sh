#!/bin/sh
# Usage: macos.sh PREFIX COMPILER
# The installed dylib has its name, exports just what the map lists, and links a program.
set -eu
library=$1/lib/libsgnb.dylib

fail() {
    echo "$1" >&2
    exit 1
}

llvm-objdump --macho --dylib-id "$library" | grep -qx '@rpath/libsgnb.1.dylib' || fail "The dylib has another name"
sed -n 's/^ *\(sgnb_.*\);/_\1/p' lib/sgnb.map | sort >"$1/listed"
llvm-objdump --macho --exports-trie "$library" | awk '/^0x/ { print $2 }' | sort >"$1/exported"
diff "$1/listed" "$1/exported" || fail "The exported symbols (>) are not those of lib/sgnb.map (<)"
if llvm-nm -u "$library" | grep 'omp_\|cholmod'; then
    fail "The dylib needs these, which macOS does not have"
fi
$2 examples/minimal.c $(PKG_CONFIG_PATH="$1/lib/pkgconfig" pkg-config --cflags --libs sgnb) -o "$1/minimal"
llvm-objdump --macho --dylibs-used "$1/minimal" | grep -q libsgnb.1.dylib || fail "The program lacks the dylib"
echo "macos: the dylib links, and exports what it should"
