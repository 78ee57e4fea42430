# The manual's whole programs are built by the tests of the packages. These are for the rest of it.
backcull_add_tests(docs SOURCES fragments_test.cpp PRIVATE backcull::import)

find_package(Python3 3.9 QUIET COMPONENTS Interpreter)
if(Python3_FOUND)
  add_test(NAME docs.pages COMMAND Python3::Interpreter -B ${CMAKE_CURRENT_SOURCE_DIR}/check_pages.py)
endif()

if(TARGET backcull-example AND BACKCULL_INSTALL AND COMMAND backcull_add_consumer_test)
  backcull_add_consumer_test(docs tutorial ${PROJECT_BINARY_DIR})
  set_tests_properties(docs.tutorial PROPERTIES SKIP_RETURN_CODE 77)
endif()
