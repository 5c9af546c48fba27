#!/bin/sh
# Removes what install.sh added. Plans, settings, the catalogue and the customer book stay.
set -eu
data=${XDG_DATA_HOME:-$HOME/.local/share}
program=$HOME/.local/lib/stowroute

if [ "$(readlink "$HOME/.local/bin/stowroute" || true)" = "$program/stowroute" ]; then
  rm "$HOME/.local/bin/stowroute"
fi
rm -f "$data/applications/stowroute.desktop" "$data/mime/packages/stowroute.xml" \
  "$data/icons/hicolor/scalable/apps/stowroute.svg"
rm -rf "$program"
update-mime-database "$data/mime" >/dev/null 2>&1 || true
update-desktop-database "$data/applications" >/dev/null 2>&1 || true
echo "Stowroute is removed. Its settings stay in $data/stowroute"
