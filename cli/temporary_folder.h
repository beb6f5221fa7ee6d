// A new, empty folder that is removed with all in it when this goes.
#pragma once

#include <filesystem>

namespace sdastrip::cli {

class TemporaryFolder {
 public:
  // Throws std::system_error if it cannot be made.
  TemporaryFolder();
  ~TemporaryFolder();
  TemporaryFolder(const TemporaryFolder&) = delete;
  TemporaryFolder& operator=(const TemporaryFolder&) = delete;

  const std::filesystem::path& Path() const { return path_; }

 private:
  std::filesystem::path path_;
};

}  // namespace sdastrip::cli
