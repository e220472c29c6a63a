#!/usr/bin/env bash
# Gradescope runs this once, when it builds the image. Nothing is installed or downloaded.
set -euo pipefail
source="${AUTOGRADER_ROOT:-/autograder}/source"

chmod +x "$source"/bin/*
# If the program cannot run here or refuses the exercise, fail now and not at the first submission.
@GRADE@ solve @EXERCISE@ --config "$source/grader.toml" >/dev/null
echo "The autograder is ready."
