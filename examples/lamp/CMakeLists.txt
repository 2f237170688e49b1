# By itself this builds the lamp for the desktop. `./dev firmware` builds it for the board.
cmake_minimum_required(VERSION 3.21)
project(lamp C)

if(NOT TARGET sysexbench::core)
  if(EXISTS ${CMAKE_CURRENT_SOURCE_DIR}/../../CMakeLists.txt)
    add_subdirectory(../.. sysexbench)
  else()
    find_package(sysexbench 0.1 REQUIRED)
  endif()
endif()

if(SYSEXBENCH_FIRMWARE)
  sysexbench_image(lamp stm32f4-discovery main.c board_discovery.cpp)
else()
  add_executable(lamp main.c board_host.c)
  target_link_libraries(lamp PRIVATE sysexbench::host)
endif()
