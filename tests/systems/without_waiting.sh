mkfifo fifo
timeout 60 "$@"
