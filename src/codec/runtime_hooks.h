/* Included by asn1c's output, after its own macros, to change how its runtime allocates and logs. */
#pragma once

#include <stddef.h>

#ifdef __cplusplus
extern "C" {
#endif

/* A zeroing allocator whose blocks are wiped when they are freed or moved. */
void* keycodec_wiping_calloc(size_t count, size_t size);
void* keycodec_wiping_realloc(void* block, size_t size);
void keycodec_wiping_free(void* block);

#ifdef __cplusplus
}
#else

#undef MALLOC
#undef CALLOC
#undef REALLOC
#undef FREEMEM
#define MALLOC(size) keycodec_wiping_calloc(1, size)
#define CALLOC(count, size) keycodec_wiping_calloc(count, size)
#define REALLOC(block, size) keycodec_wiping_realloc(block, size)
#define FREEMEM(block) keycodec_wiping_free(block)

/* As shipped it evaluates its arguments, which format tags into one static buffer: slow, and a data race. */
#undef ASN_DEBUG
#define ASN_DEBUG(...) ((void)0)

#endif
