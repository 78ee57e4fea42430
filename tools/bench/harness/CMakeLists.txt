# The peer, and what else every benchmark program needs. Like the runtime, it is compiled file by file.
set(CMAKE_UNITY_BUILD $CACHE{CMAKE_UNITY_BUILD})
backcull_add_private_library(backcull_bench_common STATIC ROOT ..
  SOURCES peer.cpp stereo.cpp subject.cpp
  KERNELS peer_vectorised.cpp
  PUBLIC backcull::import backcull::preprocess backcull_internal backcull_tools_common
  INSIDE runtime)
