#!/usr/bin/env bash
# Cross-links firmware that is laid out as CubeMX's, with the lines that docs/cubemx.md gives.
here=$(cd "$(dirname "$0")" && pwd)
root=$(cd "$here/../.." && pwd)
cube=$root/firmware_port/cube
work=$(mktemp -d)
. "$root/cli/testing/common.sh"
trap 'rm -rf "$work"' EXIT
cd "$work"

for section in Includes USB_DEVICE_Init_PreTreatment; do
  sed -n "/USER CODE BEGIN $section /,/USER CODE END $section /p" "$root/docs/cubemx.md" >$section.inc
done

has() { arm-none-eabi-nm build/firmware | grep " [TD] $1$"; }

# links LANGUAGES ADDED_LINES [OPTION]. One build folder serves all, so the core is compiled once.
links() {
  echo "$2" >added.cmake
  rm -f build/firmware build/firmware.map
  cmake -G Ninja -S "$here/cube_project" -B build --toolchain "$here/cube_project/toolchain.cmake" \
    -DUSER_SECTIONS="$work" -DADDED="$work/added.cmake" -DLANGUAGES="$1" "${@:3}" &&
    ninja -C build -j 2 && has USBD_SYSEX && has router_process &&
    ! grep -E 'lib(std|sup)c\+\+[_a-z]*\.a\(' build/firmware.map
}

add="add_subdirectory(\"$root\" sysexbench)"
use="$add
target_link_libraries(firmware sysexbench::cube)"

check "CubeMX's project links with no C++ library" links "" "$use"
check "  and initialises the engine" has sysex_engine_init
check "  and skips nothing that was generated" has HAL_PWREx_EnableUSBVoltageDetector
check "a project in C links" links C "$use"
check "  and with enable_language(CXX)" links C "enable_language(CXX)
$use"
check "  and with the class's two files named" links C "enable_language(CXX)
$add
target_sources(firmware PRIVATE \"$cube/usbd_sysex.cpp\" \"$cube/usbd_sysex_hal.c\")
target_include_directories(firmware PRIVATE \"$cube\")
target_link_libraries(firmware sysexbench::core)"
check "two firmwares in C are told what they need" says 'Add[[:space:]]*enable_language' links C "$use
add_executable(second main.c st_library.c)
target_link_libraries(second stm32cubemx sysexbench::cube)"
check "cables that only the firmware's target knows of do not link" \
  says 'undefined reference to .sysex_core_was_not_built_with_SYSEX_CABLES_2' links C "$use
target_compile_definitions(firmware PRIVATE SYSEX_CABLES=2)"
check "  but those that the core passes on do" links C "$use
target_compile_definitions(sysexbench_core PUBLIC SYSEX_CABLES=2)"
rm -rf build
check "a project links with CubeMX's older toolchain file" links "" "$use" -DIS_OLDER=ON
check "  and in C too" links C "$use" -DIS_OLDER=ON

# compiles FILE DEFINITION...
compiles() {
  local standard=c11
  [[ $1 == *.cpp ]] && standard=c++20
  arm-none-eabi-gcc -fsyntax-only -std=$standard -I"$work" -I"$here/stand_in" -I"$cube" -I"$root/core" "$@"
}
refuses() { ! compiles "$@" 2>refusal.log && grep "error: .*cannot join ST's composite builder" refusal.log; }

main=$here/cube_project/main.c
builder=(-DUSE_USBD_COMPOSITE -DUSBD_MAX_SUPPORTED_CLASS=4)
check "ST's composite builder is refused" refuses "$main" "${builder[@]}"
check "  but not where the class is only compiled" compiles "$cube/usbd_sysex.cpp" "${builder[@]}"
check "  nor with a builder of the user's" compiles "$main" "${builder[@]}" -DUSBD_SYSEX_OWN_COMPOSITE_BUILDER
check "  nor with a library that has no builder" compiles "$main" -DUSE_USBD_COMPOSITE

exit $((failures != 0))
