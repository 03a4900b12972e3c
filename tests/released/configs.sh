#!/bin/sh
# Today's programs read every config file of each release without a warning.
set -eu

status=0

# check PROGRAM FILE [OPTION...]
check() {
	program=$1 file=$2
	shift 2
	# shellcheck disable=SC2086
	if said=$(${TEST_EMULATOR:-} "./$program" --check -c "$file" "$@" 2>&1 >/dev/null) &&
		test -z "$said"; then
		echo "ok: $file"
	elif echo "$said" | grep -q 'this glyphd was built without'; then
		echo "skipped: $said"
	else
		echo "FAIL: $file: $said"
		status=1
	fi
}

for release in "${srcdir:?}"/tests/released/*/; do
	# The copies prove nothing once a rename or a formatter has reached them.
	(cd "$release" && sha256sum --quiet --check SHA256SUMS)

	while read -r _ name; do
		case $name in
		# This file has a section for the driver, and leaves its Driver line to the user.
		conf/glyphd.conf) check glyphd "$release$name" -d hd44780 ;;
		conf/glyphstat.conf | conf/examples/glyphstat/*) check glyphstat "$release$name" ;;
		conf/glyphexec.conf) check glyphexec "$release$name" ;;
		conf/glyphmqtt.conf) test ! -e glyphmqtt || check glyphmqtt "$release$name" ;;
		conf/*) check glyphd "$release$name" ;;
		esac
	done <"$release/SHA256SUMS"
done
exit $status
