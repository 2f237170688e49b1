# Toolchain for Cortex-M. SYSEXBENCH_CPU is what -mcpu takes.
set(CMAKE_SYSTEM_NAME Generic)
set(CMAKE_SYSTEM_PROCESSOR arm)
set(CMAKE_C_COMPILER arm-none-eabi-gcc)
set(CMAKE_CXX_COMPILER arm-none-eabi-g++)
set(CMAKE_TRY_COMPILE_TARGET_TYPE STATIC_LIBRARY)

set(SYSEXBENCH_CPU cortex-m4 CACHE STRING "The processor to build for")
set(CMAKE_C_FLAGS_INIT "-mcpu=${SYSEXBENCH_CPU} -mthumb -ffreestanding -ffunction-sections -fdata-sections")
set(CMAKE_CXX_FLAGS_INIT "${CMAKE_C_FLAGS_INIT} -fno-exceptions -fno-rtti -fno-threadsafe-statics")
