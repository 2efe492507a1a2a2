mkfifo fifo
# The pause starts only when the program has opened the other end.
(sleep 0.5; echo) > fifo &
timeout 60 "$@"
