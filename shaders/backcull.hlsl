// backcull's cluster tests in HLSL, for compute and amplification shaders. The structs and
// functions are those of backcull.glsl, which must lie beside this file: one text serves both
// languages, so that they cannot drift apart.
#ifndef BACKCULL_HLSL
#define BACKCULL_HLSL

#define vec3 float3
#define vec4 float4
#define ivec3 int3
#define uvec2 uint2
#define uvec3 uint3
#define uvec4 uint4
#define bitCount countbits

#include "backcull.glsl"

#undef vec3
#undef vec4
#undef ivec3
#undef uvec2
#undef uvec3
#undef uvec4
#undef bitCount

#endif
