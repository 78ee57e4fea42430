#!/usr/bin/env bash
# Runs NAME.test.js, or skips it if its npm packages are not installed. Usage: run.sh NAME
set -euo pipefail
[[ -z ${BACKCULL_DATA:-} ]] || BACKCULL_DATA=$(realpath -m -- "$BACKCULL_DATA")
cd "$(dirname "$0")"
[[ -d node_modules ]] || { echo "run scripts/setup-npm tests/preprocess/export"; exit 77; }
exec node "$1.test.js"
