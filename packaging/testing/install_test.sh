#!/usr/bin/env bash
# install_test.sh package|git BUILD_FOLDER: installs outside the checkout, and uses what is there.
here=$(cd "$(dirname "$0")" && pwd)
root=$here/../..
work=$(mktemp -d)
. "$root/cli/testing/common.sh"
trap 'rm -rf "$work"' EXIT
prefix=$work/usr
cd "$work"

# builds_firmware WAY FROM
builds_firmware() {
  cmake -G Ninja -S "$here/firmware" -B "$work/$1" -DWAY="$1" -DFROM="$2" -DCMAKE_SYSTEM_NAME=Generic \
    -DCMAKE_C_COMPILER=arm-none-eabi-gcc -DCMAKE_CXX_COMPILER=arm-none-eabi-g++ \
    -DCMAKE_C_FLAGS='-mcpu=cortex-m4 -mthumb' -DCMAKE_CXX_FLAGS='-mcpu=cortex-m4 -mthumb' \
    -DCMAKE_TRY_COMPILE_TARGET_TYPE=STATIC_LIBRARY && ninja -C "$work/$1" -j 2 &&
    arm-none-eabi-nm "$work/$1/firmware" | grep 'T router_process' &&
    ! grep -E 'Qt6|spdlog|fmt_DIR|ZLIB|PKG_CONFIG' "$work/$1/CMakeCache.txt"
}

# lamp_conforms FOLDER [OPTION]: the example, as a project of its own.
lamp_conforms() {
  cmake -G Ninja -S "$1/examples/lamp" -B lamp "${@:2}" && ninja -C lamp -j 2 &&
    ! ldd lamp/lamp | grep 'stdc++' && says ' 2[0-9][0-9] pass, [0-9]+ skip$' sysexbench conform --target exec:lamp/lamp
}

completes() {
  . "$prefix/share/bash-completion/completions/sysexbench"
  COMP_WORDS=(sysexbench "$@")
  COMP_CWORD=$#
  _sysexbench sysexbench
  echo "${COMPREPLY[*]}"
}

use_it() {
  PATH=$prefix/bin:$PATH
  check "it replays" says '5 findings' sysexbench replay "$prefix/share/sysexbench/vectors/captures/demo.pcapng"
  check "it conforms" sysexbench conform
  zcat "$prefix/share/man/man1/sysexbench.1.gz" >man_page
  check "the man page sets each option apart" says '^\.B .*write\\-known\\-failures FILE$' cat man_page
  check "  and leaves none in columns" test "$(grep -c '  ' man_page)" = 0
  check "commands are completed" says '^backup$' completes patch ba
  check "options are completed" says '^--extract$' completes replay --ex
  check "values are completed" says '^jsonl$' completes replay --format j
}

from_package() {
  check "the package is made" cpack --config "$1/CPackConfig.cmake" -G DEB -B "$work/made"
  check "it names its libraries" says 'libqt6widgets6.*librtmidi' dpkg-deb -f "$work"/made/*.deb Depends
  dpkg-deb -x "$work"/made/*.deb "$work"
  use_it
  check "it has the desktop's and udev's files" ls "$prefix"/{lib/udev/rules.d/70-sysexbench.rules,share/applications/sysexbench.desktop,share/icons/hicolor/scalable/apps/sysexbench.svg}
  check "its GUI starts" env -u DISPLAY sysexbench gui --screenshot "$work/window.png"
  check "its emulator runs an image" says MIOS32 sysexbench identify --target "elf:$root/build/firmware/stm32f4-discovery.elf"
  check "firmware gets the core by find_package" builds_firmware find_package "$prefix"
  check "and runs on the host" lamp_conforms "$prefix/share/sysexbench" -DCMAKE_PREFIX_PATH="$prefix"
}

# A repository of the files as they are now, committed or not.
from_git() {
  git init -q -b main origin
  (cd "$root" && tar -c --exclude ./build --exclude ./.git .) | tar -x -C origin
  git -C origin add -A
  git -C origin -c user.name=test -c user.email=test@localhost commit -qm 'Take the files as they are'
  git clone -q "file://$work/origin" clone
  check "it builds with all that can be left out left out" cmake -G Ninja -S clone -B clone/build -DCMAKE_BUILD_TYPE=None \
    -DCMAKE_UNITY_BUILD=ON -DCMAKE_UNITY_BUILD_BATCH_SIZE=32 -DSYSEXBENCH_{GUI,EMULATOR,PORTS}=OFF
  check "  and compiles" ninja -C clone/build -j 2
  check "  and installs" cmake --install clone/build --prefix "$prefix"
  rm -rf clone/build
  use_it
  check "what is left out is named" says SYSEXBENCH_PORTS sysexbench ports
  check "  and the GUI too" says SYSEXBENCH_GUI sysexbench gui
  check "firmware gets the core by add_subdirectory" builds_firmware add_subdirectory "$work/clone"
  check "and runs on the host" lamp_conforms "$work/clone"
  check "it gets the core by FetchContent" builds_firmware FetchContent "file://$work/origin"
}

"from_$1" "$2"
exit $((failures != 0))
