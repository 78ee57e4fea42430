# Built only on request, by scripts/inspector-picture.
backcull_add_program(backcull-picture-model fmt::fmt glm::glm)
