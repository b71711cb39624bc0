#!/bin/sh
# Usage: find-arb.sh COMPILER [FLAG...]
# Prints the libraries that hold Arb: FLINT 3 itself, Debian's Arb 2, or Arb 2 under its own name.
set -u
program=$(mktemp) || exit 1
trap 'rm -f "$program"' EXIT
for libraries in "-lflint" "-lflint-arb -lflint" "-larb -lflint"; do
    # shellcheck disable=SC2086 # one word for each library
    if echo 'char arb_const_pi(void); int main(void) { return arb_const_pi(); }' |
        "$@" -x c - -o "$program" $libraries -lmpfr -lgmp -lm 2>/dev/null; then
        echo "$libraries"
        exit 0
    fi
done
echo "Found neither Arb 2 nor FLINT 3; on Debian 12 the package is libflint-arb-dev." >&2
echo "-lflint"
