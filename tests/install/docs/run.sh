# shellcheck shell=bash disable=SC2154
# Runs the code in the docs. The page on Python runs where that package is installed.

for page in "$checkout"/docs/*.md; do
    if grep -q '<!-- run -->' "$page" && [[ $page != */python.md ]]; then
        run_page "$page"
    fi
done
