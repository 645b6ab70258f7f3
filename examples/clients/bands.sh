#!/usr/bin/env bash
# Runs a scenario on `zika serve` with curl alone, and prints its bands.csv. Usage: bands.sh [URL]
set -euo pipefail
server=${1:-http://127.0.0.1:7412}

zika() { curl --silent --show-error --fail-with-body -H "Authorization: Bearer ${ZIKA_TOKEN:-}" "$server/v1/$1" "${@:2}"; }

job=$(zika jobs --json '{ "source": { "scenario": {
  "name": "from-curl",
  "model": "outbreak",
  "parameters": { "N": { "number": 50000 }, "beta_h": { "expression": "uniform(0.3, 0.6)" } },
  "time": { "start": "2026-01-04", "days": 280, "step": 28 },
  "members": 5000,
  "outputs": ["cases"]
} } }') || { echo "$job" >&2; exit 1; }
id=$(cut -d '"' -f 4 <<<"$job") # or, with jq: jq -r .id

zika "jobs/$id/watch" >&2 # a line for each change, until the job ends
zika "jobs/$id/files/bands.csv"
