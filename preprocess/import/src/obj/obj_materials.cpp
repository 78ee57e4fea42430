#include "obj/obj_materials.hpp"

#include "mesh/scene_parts.hpp"
#include "text/scanner.hpp"
#include "text/text.hpp"

namespace backcull::importing {
namespace {

bool lets_light_through(std::string_view keyword, Scanner& scanner) {
  if (is_one_of(keyword, "map_d map_tr map_opacity map_tf map_kt")) return true;
  if (is_keyword(keyword, "illum")) return is_one_of(scanner.word(), "6 7 9");
  if (!is_one_of(keyword, "d tr tf kt")) return false;
  return or_if_malformed(true, [&] {
    for (std::string_view word = scanner.word(); !word.empty(); word = scanner.word()) {
      const double value = scene_number(word);
      const bool opaque = is_keyword(keyword, "d") ? value >= 1 : value <= 0;
      // Exporters write a white filter for opaque materials as often as a black one.
      if (!opaque && !(is_keyword(keyword, "tf") && value >= 1)) return true;
    }
    return false;
  });
}

}  // namespace

void find_see_through(const std::string& library, ImportContext& context,
                      std::set<std::string>& names) {
  if (!context.depend_on(library)) return;
  const bool read = or_if_malformed(false, [&] {
    std::string text = context.read_file(library);
    decode_text(text);
    Scanner scanner(text, context);
    std::string name;
    while (scanner.next_line()) {
      const std::string_view keyword = scanner.word();
      if (is_keyword(keyword, "newmtl")) name = as_utf8(scanner.rest_of_line());
      if (lets_light_through(keyword, scanner)) names.insert(name);
    }
    return true;
  });
  if (!read)
    context.warn(concat("cannot read ", one_line(library), ": its materials count as opaque"));
}

}  // namespace backcull::importing
