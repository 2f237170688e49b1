function(sysexbench_benchmark name)
  add_executable(${name} EXCLUDE_FROM_ALL ${name}.cpp)
  target_link_libraries(${name} PRIVATE ${ARGN})
  sysexbench_place_test_program(${name})
endfunction()

sysexbench_benchmark(conformance_bench sysexbench_conformance_testing)
sysexbench_benchmark(replay_bench sysexbench_sim)
