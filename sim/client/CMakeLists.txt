sysexbench_layer(client USES analysis
  SOURCES
    conversation.cpp
    identify.cpp
    mios32_client.cpp
    patch_backup.cpp
    patch_client.cpp
  TESTS
    client_test.cpp)
