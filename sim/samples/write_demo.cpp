// Makes vectors/captures/demo.pcapng again, after its script has changed.
#include <cstdio>
#include <exception>

#include "sim/base/error.hpp"
#include "sim/os/output_file.hpp"
#include "sim/samples/samples.hpp"

int main(int argc, char** argv) {
  try {
    if (argc != 2) throw sysexbench::Error("usage: write-demo FILE");
    sysexbench::OutputFile file(argv[1]);
    sysexbench::write_demo_capture([&](sysexbench::Bytes bytes) { file.write(bytes); });
    file.commit();
    return 0;
  } catch (const std::exception& error) {
    static_cast<void>(std::fprintf(stderr, "%s\n", error.what()));
    return 2;
  }
}
