#!/bin/sh
# The `ptpemu` command of the image.
set -eu

# Starts the monitor again if a signal kills it, as the kernel's does when memory runs out. Docker's own `on-failure`
# cannot tell that from a run that has missed its limit.
supervise() {
  restarts=$PTPEMU_RESTARTS
  while :; do
    node /app/dist/cli.js "$@" &
    monitor=$!
    trap 'restarts=0; signalled=yes; kill "$monitor" || :' INT TERM HUP
    # A signal ends `wait` early, while the monitor is still closing its files.
    signalled=yes
    while [ "$signalled" = yes ]; do
      signalled=no status=0
      wait "$monitor" || status=$?
    done
    if [ "$status" -le 128 ] || [ "$restarts" -le 0 ]; then exit "$status"; fi
    restarts=$((restarts - 1))
  done
}

case "${1:-}" in
  node)
    # There may be a hundred of these, so each loads only what it needs. The stack file gives V8 flags to suit its size.
    shift
    exec node ${PTPEMU_V8_FLAGS:-} /app/dist/node-cached.cjs "$@"
    ;;
  monitor)
    if [ -n "${PTPEMU_SCENARIO:-}" ]; then
      printf '%s' "$PTPEMU_SCENARIO" > /tmp/scenario.json
      set -- "$@" /tmp/scenario.json
    fi
    if [ "${PTPEMU_RECORD:-0}" != 0 ]; then
      set -- "$@" --out /data/run
    fi
    if [ "${PTPEMU_RESTARTS:-0}" != 0 ]; then supervise "$@"; fi
    ;;
  fault)
    # Whoever may run a command in the container may read its token, from a volume or a Swarm secret.
    for file in /run/ptpemu/token /run/secrets/ptpemu-token; do
      if [ -r "$file" ]; then export PTPEMU_TOKEN="${PTPEMU_TOKEN:-$(cat "$file")}"; fi
    done
    ;;
esac
exec node /app/dist/cli.js "$@"
