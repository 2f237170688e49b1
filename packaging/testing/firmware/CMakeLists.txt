# A stranger's firmware in C alone. WAY is how it gets the core, and FROM is where.
cmake_minimum_required(VERSION 3.21)
project(firmware C)

if(WAY STREQUAL find_package)
  find_package(sysexbench 0.1 REQUIRED PATHS ${FROM} NO_DEFAULT_PATH)
elseif(WAY STREQUAL add_subdirectory)
  add_subdirectory(${FROM} sysexbench)
else()
  include(FetchContent)
  FetchContent_Declare(sysexbench GIT_REPOSITORY ${FROM} GIT_TAG main)
  FetchContent_MakeAvailable(sysexbench)
endif()

add_executable(firmware ${CMAKE_CURRENT_SOURCE_DIR}/../../../core/sysex/testing/freestanding_check.c)
target_link_libraries(firmware PRIVATE sysexbench::core)
target_link_options(firmware PRIVATE -nostartfiles --specs=nano.specs -Wl,--entry=main,--gc-sections)
