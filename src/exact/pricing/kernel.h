/* The inner loop of the pricing table, in portable, AVX2 and AVX-512 versions that agree exactly. */
#ifndef GCBP_EXACT_PRICING_KERNEL_H
#define GCBP_EXACT_PRICING_KERNEL_H

#include <stddef.h>
#include <stdint.h>

/* target[i] = max(without[i], with[i] + value). The target overlaps neither source, and no sum overflows. */
typedef void kernel(int32_t *target, const int32_t *without, const int32_t *with, int32_t value, size_t length);

typedef enum kernel_variant { KERNEL_PORTABLE, KERNEL_AVX2, KERNEL_AVX512, KERNEL_VARIANTS } kernel_variant;

/* NULL if this processor cannot run it. */
kernel *kernel_of_variant(kernel_variant variant);

kernel *kernel_fastest(void);

#endif
