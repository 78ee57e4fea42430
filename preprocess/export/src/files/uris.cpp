#include "files/uris.hpp"

#include <utility>

#include "document/document.hpp"
#include "platform/file_system.hpp"

namespace backcull::exporting {
namespace {

bool is_relative_uri(std::string_view uri) {
  const std::size_t first_sign = uri.find_first_of(":/\\?#");
  return !uri.empty() && first_sign != 0 &&
         (first_sign == std::string_view::npos || uri[first_sign] != ':');
}

/// Going into a folder of `base` and out again would still need that folder to exist.
std::string joined(std::string_view base, std::string_view uri) {
  while (uri.starts_with("../") && !base.empty()) {
    const std::size_t last = base.substr(0, base.size() - 1).rfind('/') + 1;
    if (base.substr(last) == "../") break;
    base = base.substr(0, last);
    uri.remove_prefix(3);
  }
  return concat(base, uri);
}

}  // namespace

std::string encode_percents(std::string_view path) {
  constexpr std::string_view digits = "0123456789ABCDEF";
  std::string uri;
  for (const char c : path) {
    const char letter = importing::lower_case(c);
    if ((letter >= 'a' && letter <= 'z') ||
        std::string_view("0123456789-._~/").find(c) != std::string_view::npos) {
      uri += c;
    } else {
      const auto byte = static_cast<unsigned char>(c);
      uri += {'%', digits[byte / 16], digits[byte % 16]};
    }
  }
  return uri;
}

std::string uri_base(std::string_view source, std::string_view output) {
  const Path to = platform::from_root(source).parent_path();
  const Path from = platform::from_root(output).parent_path();
  const auto real = [](const Path& folder) { return platform::resolved(folder / "") / ""; };
  if (real(to) == real(from)) return {};
  // The paths as given keep the machine's links out of the file, if they lead to the right place.
  Path way = to.lexically_normal().lexically_relative(from.lexically_normal());
  if (way.empty() || real(real(from) / way) != real(to))
    way = real(to).lexically_relative(real(from));
  if (way.empty() || real(real(from) / way) != real(to))  // On Windows, another drive or server.
    fail("no relative URI leads from the output's folder to the model's");
  std::string base;
  for (const Path& part : way.parts()) {
    if (!part.empty() && part != ".") base += encode_percents(part.string()) + "/";
  }
  return base;
}

bool rebase_uris(nlohmann::json& root, const std::string& base) {
  bool found = false;
  // The buffers are written anew.
  nlohmann::json buffers = std::exchange(root["buffers"], {});
  for_each_object(root, [&](nlohmann::json& object, bool) {
    for (const char* key : {"uri", "schemaUri"}) {
      const auto uri = object.find(key);
      if (uri == object.end() || !uri->is_string() ||
          !is_relative_uri(uri->get_ref<std::string&>()))
        continue;
      found = true;
      *uri = joined(base, uri->get_ref<std::string&>());
    }
  });
  root["buffers"] = std::move(buffers);
  return found;
}

}  // namespace backcull::exporting
