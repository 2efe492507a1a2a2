umask 022
mkdir folder
for name in first second third "$(printf 'caf\351')"; do
    echo 'old text' > "$name"
done
"$@"
stat --format '%a %N' fourth fifth th*
