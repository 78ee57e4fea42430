// Where eyes are expected. That sets the sizes of cells, and the views that judge the result.
#pragma once

#include "world.hpp"

namespace backcull::visibility {

class ExpectedEyes {
 public:
  ExpectedEyes(const BakeOptions& options, const UnitSpace& space);

  /// A homogeneous point of unit space.
  glm::vec4 any(Dice& dice) const;
  /// The same, but only the usual ones: no orthographic view, and none from close to the box.
  glm::vec3 usual(Dice& dice) const;

  /// Those that the user listed. Cells are then needed only near them.
  struct Listed {
    glm::vec3 place;
    float spread;
  };
  std::span<const Listed> listed() const { return listed_; }
  /// Whether any may lie in the box.
  bool enter_box() const { return enter_box_; }

 private:
  Viewpoints kind_;
  const UnitSpace& space_;
  std::vector<Listed> listed_;
  bool enter_box_;
};

}  // namespace backcull::visibility
