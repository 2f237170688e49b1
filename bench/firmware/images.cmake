# What the firmware benchmark counts and weighs. Included where link_as_image() is known.
function(bench_image name source core)
  set(here ${CMAKE_CURRENT_FUNCTION_LIST_DIR})
  add_executable(${name} ${here}/${source} ${here}/stub_port.c)
  target_link_libraries(${name} PRIVATE ${core})
  target_compile_definitions(${name} PRIVATE ${ARGN})
  link_as_image(${name} testing)
endfunction()

# The core once more, compiled for size.
get_target_property(core_sources sysexbench_core SOURCES)
list(TRANSFORM core_sources PREPEND ${PROJECT_SOURCE_DIR}/core/)
add_library(small_core STATIC ${core_sources})
target_include_directories(small_core PUBLIC ${PROJECT_SOURCE_DIR}/core)
target_compile_options(small_core PUBLIC -Os)

bench_image(counted counted_image.c sysexbench::core)
target_sources(counted PRIVATE ${CMAKE_CURRENT_LIST_DIR}/engine_sizes.cpp)
bench_image(counted-small counted_image.c small_core)
bench_image(echo echo_image.c small_core)
bench_image(echo-packets echo_image.c small_core WITH_PACKETS)
bench_image(echo-routes echo_image.c small_core WITH_ROUTES)
