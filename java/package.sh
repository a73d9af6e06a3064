#!/usr/bin/env bash
# Tests the Java code against a build of the command, and packs both into java/target/subsumer.jar.
# Usage: java/package.sh COMMAND [MAVEN'S FLAGS]
set -euo pipefail
command=$(realpath "${1:?give the path of the command, such as target/release/subsumer}")
shift
cd "$(dirname "$0")"

# The names are those that Command.java makes of Java's os.name and os.arch.
case $(uname -s) in
    Linux) system=linux ;;
    Darwin) system=macos ;;
    *) system=windows ;;
esac
processor=$(uname -m)
folder=binaries/$system-${processor/arm64/aarch64}
mkdir -p "$folder"
if [ "$system" = windows ]; then name=subsumer.exe; else name=subsumer; fi
cp "$command" "$folder/$name"
mvn --quiet --batch-mode verify -Dsubsumer.command="$command" "$@"
