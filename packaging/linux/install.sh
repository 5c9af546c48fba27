#!/bin/sh
# Installs Stowroute for this user alone: the program, a command, a menu entry and the .stow type.
set -eu
here=$(cd "$(dirname "$0")" && pwd -P)
data=${XDG_DATA_HOME:-$HOME/.local/share}
program=$HOME/.local/lib/stowroute

mkdir -p "$HOME/.local/lib" "$HOME/.local/bin" "$data/applications" "$data/mime/packages" \
  "$data/icons/hicolor/scalable/apps"
# Copied beside its place first, so that a full disk leaves an earlier version working.
rm -rf "$program.new"
cp -R "$here" "$program.new"
chmod -R u+w "$program.new"
rm -rf "$program"
mv "$program.new" "$program"

ln -sfn "$program/stowroute" "$HOME/.local/bin/stowroute"
cp "$program/desktop/stowroute.svg" "$data/icons/hicolor/scalable/apps/"
cp "$program/desktop/stowroute.xml" "$data/mime/packages/"
# A desktop entry escapes once for the quotes and once more for the file.
command=$(printf '%s' "$program/stowroute" | sed 's/[\\"`$]/\\&/g; s/\\/\\\\/g; s/%/%%/g')
{
  cat "$program/desktop/stowroute.desktop"
  printf 'Exec="%s" %%f\n' "$command"
} >"$data/applications/stowroute.desktop"

# Not every desktop has these tools.
update-mime-database "$data/mime" >/dev/null 2>&1 || true
update-desktop-database "$data/applications" >/dev/null 2>&1 || true
echo "Stowroute is in the applications menu. To remove it, run $program/uninstall.sh"
