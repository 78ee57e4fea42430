// A module for the test of load_function().
#include "module.hpp"

BACKCULL_MODULE_ENTRY int backcull_twice(int value) {
  return 2 * value;
}
