#!/bin/sh
# The `ptpemu` command of the image.
set -eu

case "${1:-}" in
  node)
    # There may be a hundred of these, so each loads only what it needs. The V8 flags are explained in src/live/v8-flags.ts.
    shift
    nodes=1
    for word in "$@"; do
      range=${word#--id=}
      case "$range" in
        *[!0-9-]* | *-*-* | 0[0-9]* | *-0*) ;;
        [0-9]*-[0-9]*) nodes=$((${range#*-} - ${range%-*} + 1)) ;;
      esac
    done
    if [ "$nodes" -gt 8 ]; then
      exec node --no-allocation-site-pretenuring --single-threaded-gc /app/dist/node.cjs "$@"
    fi
    exec node --max-semi-space-size=1 --v8-pool-size=1 --max-opt=0 --predictable --expose-gc /app/dist/node.cjs "$@"
    ;;
  monitor)
    if [ -n "${PTPEMU_SCENARIO:-}" ]; then
      printf '%s' "$PTPEMU_SCENARIO" > /tmp/scenario.json
      set -- "$@" /tmp/scenario.json
    fi
    if [ "${PTPEMU_RECORD:-0}" != 0 ]; then
      set -- "$@" --out /data/run
    fi
    ;;
  fault)
    # Whoever may run a command in the container may read its token, from a volume or a Swarm secret.
    for file in /run/ptpemu/token /run/secrets/ptpemu-token; do
      if [ -r "$file" ]; then export PTPEMU_TOKEN="${PTPEMU_TOKEN:-$(cat "$file")}"; fi
    done
    ;;
esac
exec node /app/dist/cli.js "$@"
