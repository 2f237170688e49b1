sysexbench_layer(decode USES base
  SOURCES
    decoded.cpp
    describe.cpp
    identity.cpp
    makers.cpp
    mios32.cpp
    patch.cpp
    universal.cpp
  TESTS
    describe_test.cpp)
