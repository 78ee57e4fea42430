# Built only on request, by scripts/pictures.
backcull_add_program(backcull-picture-model SOURCES model.cpp PRIVATE fmt::fmt glm::glm)
