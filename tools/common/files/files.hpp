// Reading and writing the tools' files. Failures are std::runtime_error, naming the file.
#pragma once

#include "platform/path.hpp"

#include <cstddef>
#include <functional>
#include <span>
#include <string>
#include <string_view>

namespace backcull::tools {

/// Throws "PATH: cannot ACTION: FAULT", unless the fault is empty.
void check_fault(const Path& path, std::string_view action, const std::string& fault);

/// Passes the file's contents to `consume`, a piece at a time.
void read_in_pieces(const Path& path, const std::function<void(std::string_view)>& consume);

/// The contents of a file or pipe of at most 256 MiB.
std::string read_small_file(const Path& path);

/// Throws if `output` is one of `inputs`, under any name or link.
void check_replaceable(const Path& output, std::span<const Path> inputs);

/// Creates any missing folders, then replaces the file in one step.
void write_output(const Path& path, std::span<const std::byte> bytes);
void write_output(const Path& path, std::string_view text);

}  // namespace backcull::tools
