#!/usr/bin/env bash
# Runs the smoke test on the oldest Node that Fakebook supports and on 24, both from conda-forge.
set -euo pipefail
cd "$(dirname "$0")/.."

scratch=$(mktemp -d)
trap 'rm -rf "$scratch"' EXIT

for version in "$(node -p "require('./package.json').engines.node.replace('>=', '')")" 24; do
  if ! command -v micromamba >/dev/null; then
    echo "SKIPPED: the smoke test on Node $version. It needs micromamba, to fetch that Node."
  elif ! micromamba create --yes --quiet --prefix "$scratch/$version" --channel conda-forge "nodejs=$version"; then
    echo "SKIPPED: the smoke test on Node $version, which micromamba could not fetch."
  else
    PATH="$scratch/$version/bin:$PATH" node scripts/smoke.js
  fi
done
