# needs: strace
"$@" > numbers
"$@" >> numbers
# The first lacks /dev/urandom, and the second also the call that does without it.
without_device='strace -f -o /dev/null -P /dev/urandom -e inject=all:error=ENOENT'
without_call='strace -f -o /dev/null -e trace=getrandom -e inject=getrandom:error=ENOSYS'
$without_device "$@" >> numbers
$without_call "$@" >> numbers
$without_call "$@" >> numbers
sort -u numbers | wc -l
