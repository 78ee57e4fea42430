backcull_add_tests(formats
  SOURCES internal/polygon_clip_test.cpp
          platform/${BACKCULL_SYSTEM}_test.cpp
          platform/files_test.cpp
          reader/damage_test.cpp
          writer/round_trip_test.cpp
  PRIVATE backcull_writer)
