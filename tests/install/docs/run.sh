# shellcheck shell=bash disable=SC2046,SC2086,SC2154
# Runs the code in the docs.
#
# In a page, <!-- file: NAME --> saves the next fenced block as NAME. <!-- run --> runs the next block in a
# shell, and <!-- prints --> says what the last one must have printed.

# Standard error is left out: Julia reports there when it precompiles.
results_of() {
    bash -e "$1" 2> errors || { cat errors; return 1; }
}

for page in "$checkout"/docs/*.md; do
    grep -q '<!-- run -->' "$page" || continue
    name=$(basename "$page" .md)
    mkdir "$name"
    awk -v folder="$name" '
        /^<!-- file: .* -->$/ { next_file = $3 }
        /^<!-- run -->$/ { next_file = sprintf("step%02d.sh", ++steps) }
        /^<!-- prints -->$/ { next_file = sprintf("step%02d.printed", steps) }
        /^```/ { file = next_file; next_file = ""; next }
        file { print > (folder "/" file) }
    ' "$page"
    (
        cd "$name" || exit
        # For the pages that install from a checkout.
        ln -s "$checkout" mkb
        for step in step*.sh; do
            if [ -e "${step%.sh}.printed" ]; then
                expect "$(cat "${step%.sh}.printed")" results_of "$step"
            else
                quietly bash -e "$step"
            fi
        done
    )
done
