#!/usr/bin/env bash
# Checks the Grafana dashboards, or the files given, against Grafana's published schema. Needs Node.js and npm.
set -euo pipefail
root=$(cd "$(dirname "$0")/.." && pwd)
work=$root/artifacts/dashboard-schema
[ $# -gt 0 ] || set -- "$root"/config/grafana/dashboards/*.json

rm -rf "$work/sources"
mkdir -p "$work/sources"
# The schema's version is that of the Grafana in config/deploy/compose.yaml.
npm install --prefix "$work" --no-save --no-package-lock --ignore-scripts --no-audit --no-fund --loglevel=error \
  @grafana/schema@12.2.0 typescript@5.9.3 >/dev/null

# The schema is published as TypeScript types. Each file becomes a typed literal, line for line, so an error's line is that of the JSON.
cp "$root/scripts/dashboard-schema.ts" "$work/sources/"
for file; do
  node -e 'JSON.parse(fs.readFileSync(process.argv[1], "utf8"))' "$file"
  { printf 'export const dashboard: import("./dashboard-schema").DashboardFile = '; cat "$file"; } >"$work/sources/$(basename "$file").ts"
done
cd "$work/sources"
../node_modules/.bin/tsc --noEmit --strict --skipLibCheck --target es2022 --module esnext --moduleResolution node10 ./*.ts
echo "$# dashboards match Grafana's schema"
