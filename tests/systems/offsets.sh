(echo earlier; "$@" write) > out
cat out
"$@" write >> out
cat out
"$@" append
cat out
"$@" write | cat > out
cat out
printf 'one\ntwo\nthree\n' > in
(read -r _; "$@" read) < in
printf 'one\ntwo\n' | "$@" read
