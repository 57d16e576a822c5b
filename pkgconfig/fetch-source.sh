#!/bin/sh
# Usage: fetch-source.sh FOLDER PACKAGE
# Unpacks one of Debian's source packages as FOLDER, from the system's own mirror. It needs no root,
# and leaves the system's package lists alone.
set -eu
state=$1.apt
rm -rf "$1" "$state"
mkdir -p "$state/lists/partial" "$state/parts"
state=$(cd "$state" && pwd)

own_apt() {
    apt-get -qq -o APT::Sandbox::User=root -o Dir::State::lists="$state/lists" \
        -o Dir::Cache="$state" -o Debug::NoLocking=1 "$@"
}
source_apt() {
    own_apt -o Dir::Etc::sourcelist="$state/sources.list" -o Dir::Etc::sourceparts="$state/parts" "$@"
}
release=$(sed -n 's/^VERSION_CODENAME=//p' /etc/os-release)
# shellcheck disable=SC2016 # these are apt's own fields
own_apt indextargets --no-release-info --format 'deb-src $(REPO_URI) $(RELEASE) $(COMPONENT)' \
    'Created-By: Packages' "Release: $release" | sort -u >"$state/sources.list"
source_apt update 2>"$state/log" || { cat "$state/log" >&2 && exit 1; }
(cd "$state" && source_apt --download-only --only-source source "$2" >/dev/null)
dpkg-source -q --no-check --no-copy -x "$state"/*.dsc "$1"
rm -r "$state"
