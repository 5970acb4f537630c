#!/usr/bin/env bash
# Builds a self-contained archive and a Debian package into dist/ for each runtime given: linux-x64 and linux-arm64 by default.
set -euo pipefail
cd "$(dirname "$0")/.."
umask 022

version=$(sed -n 's#.*<Version>\(.*\)</Version>.*#\1#p' Directory.Build.props)
[ $# -gt 0 ] || set -- linux-x64 linux-arm64
stage=$(mktemp -d)
trap 'rm -rf "$stage"' EXIT
mkdir -p dist

for runtime in "$@"; do
  case "$runtime" in
    linux-x64) architecture=amd64 ;;
    linux-arm64) architecture=arm64 ;;
    *) echo "error: '$runtime' is neither linux-x64 nor linux-arm64" >&2; exit 2 ;;
  esac
  name=bridgemon-$version-$runtime
  root=$stage/$runtime
  manual=$root/usr/share/doc/bridgemon

  dotnet publish src/Host -c Release -r "$runtime" --self-contained -p:DebugType=none -o "$root/usr/lib/bridgemon"
  mkdir -p "$manual"
  cp -r README.md LICENSE THIRD-PARTY-NOTICES.md docs config "$manual"
  tar -czf "dist/$name.tar.gz" --owner=0 --group=0 --transform "s#^\.#$name#" -C "$root/usr/lib/bridgemon" . -C "$manual" .

  mkdir -p "$root/usr/bin" "$root/lib/systemd/system" "$root/DEBIAN"
  ln -s ../lib/bridgemon/bridgemon "$root/usr/bin/bridgemon"
  cp config/deploy/bridgemon@.service "$root/lib/systemd/system"
  cp LICENSE "$manual/copyright"
  install -m 755 config/deploy/debian/{postinst,prerm} "$root/DEBIAN"
  sed "s/@VERSION@/$version/; s/@ARCHITECTURE@/$architecture/" config/deploy/debian/control >"$root/DEBIAN/control"
  dpkg-deb --root-owner-group -Zgzip --build "$root" "dist/bridgemon_${version}_$architecture.deb"
done
ls dist
