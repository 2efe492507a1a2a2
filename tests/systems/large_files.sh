truncate --size 3G large
"$@"
for place in 5 2147483653 4294967301; do
    dd if=large bs=1 skip=$place count=3 status=none
    echo
done
