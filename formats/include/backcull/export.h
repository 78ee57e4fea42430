/* Symbol visibility and the library's version. Valid as C99 and as C++. */
#ifndef BACKCULL_EXPORT_H
#define BACKCULL_EXPORT_H

#define BACKCULL_VERSION "0.1.0"

#if defined(__GNUC__)
#define BACKCULL_API __attribute__((visibility("default")))
#define BACKCULL_PRIVATE __attribute__((visibility("hidden")))
#else
#define BACKCULL_API
#define BACKCULL_PRIVATE
#endif

#endif
