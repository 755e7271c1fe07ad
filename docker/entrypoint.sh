#!/bin/sh
# The `ptpemu` command of the image.
set -eu

case "${1:-}" in
  node)
    # There may be a hundred of these, so each loads only what it needs, with a small heap and few threads.
    shift
    exec node --max-semi-space-size=1 --v8-pool-size=1 /app/dist/node.cjs "$@"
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
esac
exec node /app/dist/cli.js "$@"
