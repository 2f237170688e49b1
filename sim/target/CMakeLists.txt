sysexbench_layer(target USES base
  SOURCES
    declaration.cpp
    loopback.cpp)
