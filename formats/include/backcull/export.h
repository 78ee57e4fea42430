/* Symbol visibility and the library's version. Valid as C99 and as C++. */
#ifndef BACKCULL_EXPORT_H
#define BACKCULL_EXPORT_H

#define BACKCULL_VERSION "0.2.0"

#if defined(__GNUC__) && !defined(_WIN32)
#define BACKCULL_VISIBLE __attribute__((visibility("default")))
#define BACKCULL_PRIVATE __attribute__((visibility("hidden")))
#else
#define BACKCULL_VISIBLE
#define BACKCULL_PRIVATE
#endif

/* A program that uses the DLLs defines BACKCULL_SHARED, as the CMake and pkg-config packages do.
   BACKCULL_BUILDING is for the DLLs' own sources. */
#if !defined(_WIN32) || !defined(BACKCULL_SHARED)
#define BACKCULL_API BACKCULL_VISIBLE
#elif defined(BACKCULL_BUILDING)
#define BACKCULL_API __declspec(dllexport)
#else
#define BACKCULL_API __declspec(dllimport)
#endif

#endif
