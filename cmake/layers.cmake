# sysexbench_check_includes(TARGET FOLDER…): the target does not build if a file in the current folder
# includes one of the project's that lies outside these folders, or names the system outside sim/os.
function(sysexbench_check_includes target)
  file(GLOB_RECURSE files CONFIGURE_DEPENDS *.cpp *.hpp)
  list(FILTER files EXCLUDE REGEX "(_test|_fuzz)\\.cpp$|/testing/[^/]*$")
  set(script ${CMAKE_CURRENT_FUNCTION_LIST_DIR}/check_includes.cmake)
  set(stamp ${CMAKE_CURRENT_BINARY_DIR}/includes.checked)
  file(RELATIVE_PATH folder ${PROJECT_SOURCE_DIR} ${CMAKE_CURRENT_SOURCE_DIR})
  add_custom_command(OUTPUT ${stamp}
    COMMAND ${CMAKE_COMMAND} -DFOLDER=${folder} "-DALLOWED=${folder};${ARGN}" "-DFILES=${files}" -P ${script}
    COMMAND ${CMAKE_COMMAND} -E touch ${stamp}
    DEPENDS ${files} ${script}
    COMMENT "Checking the includes of ${folder}"
    VERBATIM)
  target_sources(${target} PRIVATE ${stamp})
endfunction()

# sysexbench_layer(NAME [USES LAYER…] SOURCES … [TESTS …] [FUZZERS …]): the library sysexbench_NAME, of a
# folder in sim/. It can include the layers that it uses, and what those use.
function(sysexbench_layer name)
  cmake_parse_arguments(PARSE_ARGV 1 arg "" "" "USES;SOURCES;TESTS;FUZZERS")
  set(target sysexbench_${name})
  add_library(${target} STATIC ${arg_SOURCES})
  set(below "")
  foreach(used IN LISTS arg_USES)
    if(NOT TARGET sysexbench_${used})
      message(FATAL_ERROR "sim/${name} cannot use ${used}, which does not come before it in sim/CMakeLists.txt")
    endif()
    target_link_libraries(${target} PUBLIC sysexbench_${used})
    get_target_property(further sysexbench_${used} SYSEXBENCH_FOLDERS)
    list(APPEND below ${further})
  endforeach()
  list(REMOVE_DUPLICATES below)
  set_property(TARGET ${target} PROPERTY SYSEXBENCH_FOLDERS sim/${name} ${below})
  sysexbench_check_includes(${target} ${below})

  if(SYSEXBENCH_TESTS)
    target_sources(sim_test PRIVATE ${arg_TESTS})
    foreach(source IN LISTS arg_FUZZERS)
      sysexbench_fuzzer(${source} ${target} sysexbench_sim)
    endforeach()
  endif()
endfunction()
