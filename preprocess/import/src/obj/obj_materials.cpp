#include "obj/obj_materials.hpp"

#include "mesh/scene_parts.hpp"
#include "text/scanner.hpp"
#include "text/text.hpp"

namespace backcull::importing {
namespace {

Clarity clarity_of_line(std::string_view keyword, Scanner& scanner) {
  if (is_one_of(keyword, "map_d map_tr map_opacity")) return Clarity::blended;
  if (is_one_of(keyword, "map_tf map_kt") ||
      (is_keyword(keyword, "illum") && is_one_of(scanner.word(), "6 7 9"))) {
    return Clarity::see_through;
  }
  if (!is_one_of(keyword, "d tr tf kt")) return Clarity::opaque;
  return or_if_malformed(Clarity::see_through, [&] {
    for (std::string_view word = scanner.word(); !word.empty(); word = scanner.word()) {
      const double value = scene_number(word);
      if (is_one_of(keyword, "d tr"))
        return clarity_of_opacity(is_keyword(keyword, "d") ? value : 1 - value);
      // Exporters write a white filter for opaque materials as often as a black one.
      if (value > 0 && !(is_keyword(keyword, "tf") && value >= 1)) return Clarity::see_through;
    }
    return Clarity::opaque;
  });
}

}  // namespace

void find_see_through(const std::string& library, ImportContext& context,
                      std::map<std::string, Clarity>& by_name) {
  if (!context.depend_on(library)) return;
  const bool read = or_if_malformed(false, [&] {
    std::string text = context.read_file(library);
    decode_text(text);
    Scanner scanner(text, context);
    std::string name;
    while (scanner.next_line()) {
      const std::string_view keyword = scanner.word();
      if (is_keyword(keyword, "newmtl")) name = as_utf8(scanner.rest_of_line());
      const Clarity clarity = clarity_of_line(keyword, scanner);
      if (clarity != Clarity::opaque) by_name[name] = std::max(by_name[name], clarity);
    }
    return true;
  });
  if (!read)
    context.warn(concat("cannot read ", one_line(library), ": its materials count as opaque"));
}

}  // namespace backcull::importing
