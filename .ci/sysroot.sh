#!/bin/sh
# Usage: ARCHITECTURE=arm64 sysroot.sh FOLDER PACKAGE...
# Unpacks Debian's packages and their dependencies into FOLDER. It needs no root, and leaves
# the system's own package lists alone.
set -eu
root=$1
shift
state=$root/apt
mkdir -p "$state/lists/partial" "$state/archives/partial"
: >"$state/status"

own_apt() {
    apt-get -qq -o APT::Architecture="$ARCHITECTURE" -o APT::Architectures::="$ARCHITECTURE" -o APT::Sandbox::User=root \
        -o Dir::State::lists="$state/lists" -o Dir::State::status="$state/status" \
        -o Dir::Cache="$state" -o Debug::NoLocking=1 "$@"
}
own_apt update || echo "apt-get update failed for some source; trying the others." >&2
own_apt -y --download-only --no-install-recommends install "$@"
for archive in "$state"/archives/*.deb; do
    dpkg-deb -x "$archive" "$root"
done
rm -r "$state"
