# needs: setpriv
# Permissions do not hold back root until it gives up its capabilities.
[ "$(id -u)" != 0 ] || set -- setpriv --inh-caps=-all --bounding-set=-all "$@"
mkfifo fifo
mkdir folder shut
touch secret shut/file
chmod 0 secret shut
ln -s folder link
ln -s nothing dangling
ln -s loop loop
echo 'the writer is still there' > fifo &
"$@" fifo socket secret secret/below shut shut/file shut/nothing folder link dangling loop /dev/null
timeout 20 cat fifo
chmod 700 shut
