#!/usr/bin/env bash
# Installs the servers that the tests start, then runs the type check, the linter and the tests.
set -euo pipefail
cd "$(dirname "$0")/.."

install_missing_packages() {
  local missing=() as_root=()
  for package in libopenblas0 mosquitto influxdb victoria-metrics socat chromium tzdata; do
    dpkg-query -W -f='${Status}' "$package" 2>/dev/null | grep -q 'ok installed' || missing+=("$package")
  done
  [ ${#missing[@]} -gt 0 ] || return 0
  [ "$(id -u)" -eq 0 ] || as_root=(sudo)
  echo "Installing ${missing[*]}"
  "${as_root[@]}" apt-get update -qq
  "${as_root[@]}" env DEBIAN_FRONTEND=noninteractive apt-get install -y -qq --no-install-recommends "${missing[@]}" >/dev/null
}

# Sums one counter over the results of every test project.
count() {
  grep -ho '<Counters [^>]*' artifacts/results/*.trx | grep -o " $1=\"[0-9]*" | cut -d'"' -f2 | awk '{ n += $1 } END { print n + 0 }'
}

install_missing_packages &
installing=$!
dotnet build -c Release
wait "$installing"

dotnet format --verify-no-changes --no-restore &
linting=$!

status=0
rm -rf artifacts/results
dotnet test -c Release --no-build --logger trx --results-directory artifacts/results || status=1
wait "$linting" || { echo "The linter found problems. 'dotnet format' fixes most of them."; status=1; }

echo "$(count passed) passed, $(count failed) failed, $(($(count total) - $(count executed))) skipped"
exit "$status"
