/* Comparison functions for sorting. */
#pragma once

#include <stdint.h>

/* Compares two int64_t for qsort and g_array_sort, in ascending order. */
static inline int mux_compare_int64(const void *first, const void *second)
{
    const int64_t *a = first, *b = second;
    return (*a > *b) - (*a < *b);
}
