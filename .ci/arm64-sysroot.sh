#!/bin/sh
# Usage: arm64-sysroot.sh FOLDER PACKAGE...
# Unpacks Debian's arm64 packages and their dependencies into FOLDER. It needs no root, and leaves
# the system's own package lists alone.
set -eu
root=$1
shift
state=$root/apt
mkdir -p "$state/lists/partial" "$state/archives/partial"
: >"$state/status"

arm64_apt() {
    apt-get -qq -o APT::Architecture=arm64 -o APT::Architectures::=arm64 -o APT::Sandbox::User=root \
        -o Dir::State::lists="$state/lists" -o Dir::State::status="$state/status" \
        -o Dir::Cache="$state" -o Debug::NoLocking=1 "$@"
}
arm64_apt update || echo "apt-get update failed for some source; trying the others." >&2
arm64_apt -y --download-only --no-install-recommends install "$@"
for archive in "$state"/archives/*.deb; do
    dpkg-deb -x "$archive" "$root"
done
rm -r "$state"
