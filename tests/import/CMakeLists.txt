find_package(meshoptimizer CONFIG REQUIRED)
find_package(nlohmann_json CONFIG REQUIRED)

add_subdirectory(support)
backcull_add_tests(import backcull_test_import_support meshoptimizer::meshoptimizer
                   nlohmann_json::nlohmann_json)
add_subdirectory(real_models)
