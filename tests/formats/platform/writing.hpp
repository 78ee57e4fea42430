// What the tests of files share.
#pragma once

#include <backcull/asset.hpp>

#include <gtest/gtest.h>

#include "support/files.hpp"

namespace backcull::test {

inline std::optional<Error> write_text(const std::string& path, std::string_view text) {
  return write_file(path, std::as_bytes(std::span(text)));
}

inline std::ptrdiff_t files_in(const TempFolder& folder) {
  return std::distance(std::filesystem::directory_iterator(folder.path()), {});
}

inline void expect_error(const std::optional<Error>& error, ErrorCode code,
                         const std::string& message) {
  ASSERT_TRUE(error) << message;
  EXPECT_EQ(error->code, code);
  EXPECT_EQ(error->message, message);
}

}  // namespace backcull::test
