# Test support: firmware laid out as CubeMX does it, with the stand-in for ST's library.
# LANGUAGES is for project(). ADDED is a file with what the user has added.
cmake_minimum_required(VERSION 3.22)
set(CMAKE_C_STANDARD 11)
project(firmware ${LANGUAGES})

add_library(stm32cubemx INTERFACE)
target_include_directories(stm32cubemx INTERFACE ../stand_in ${USER_SECTIONS})
target_compile_definitions(stm32cubemx INTERFACE USB_OTG_FS DEBUG)

add_executable(firmware main.c st_library.c)
target_link_libraries(firmware stm32cubemx)
include(${ADDED})
