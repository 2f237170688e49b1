sysexbench_layer(bus USES target
  SOURCES
    fault_injector.cpp
    faults.cpp
    host_driver.cpp
    virtual_bus.cpp
    virtual_endpoints.cpp
  TESTS
    host_driver_test.cpp
    virtual_bus_test.cpp)
