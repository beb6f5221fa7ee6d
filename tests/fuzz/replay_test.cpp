// Runs the fuzzer's seeds, and every input that it has ever found a fault with.
#include <gtest/gtest.h>

#include <fstream>

#include "tests/support/workspace.h"

// NOLINTNEXTLINE(readability-redundant-declaration): only in a batch with its definition.
extern "C" int LLVMFuzzerTestOneInput(const std::uint8_t* data, std::size_t size);

namespace sdastrip::test {
namespace {

TEST(Fuzzing, KeptInputsAndAllTheirBeginningsAreParsedOrRefused) {
  int files = 0;
  for (const auto& entry :
       std::filesystem::recursive_directory_iterator(SourcePath("tests/fuzz/inputs"))) {
    if (entry.is_directory()) continue;
    std::ifstream file(entry.path(), std::ios::binary);
    const std::vector<std::uint8_t> bytes{std::istreambuf_iterator<char>(file), {}};
    for (std::size_t size = 0; size <= bytes.size(); ++size)
      ASSERT_NO_THROW(LLVMFuzzerTestOneInput(bytes.data(), size)) << entry.path() << size;
    ++files;
  }
  EXPECT_GE(files, 5);
}

}  // namespace
}  // namespace sdastrip::test
