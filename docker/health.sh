#!/bin/bash
# Health checks from shell builtins alone. Starting Node in each of 101 containers would cost more than the run.
case "$1" in
  node)
    # Port 319 (hex 013F) is bound.
    [[ $(</proc/net/udp) == *':013F '* ]]
    ;;
  monitor)
    exec 3<>/dev/tcp/127.0.0.1/9319 || exit 1
    printf 'GET /healthz HTTP/1.0\r\nHost: 127.0.0.1:9319\r\n\r\n' >&3
    read -r _ status _ <&3 && [[ $status == 200 ]]
    ;;
  *) exit 1 ;;
esac
