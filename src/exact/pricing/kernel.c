#include "exact/pricing/kernel.h"

#include "base/platform.h"

static void portable_kernel(int32_t *target, const int32_t *without, const int32_t *with, int32_t value,
                            size_t length) {
    for (size_t index = 0; index < length; index++) {
        int32_t taken = with[index] + value;
        target[index] = taken > without[index] ? taken : without[index];
    }
}

#if defined(__x86_64__)
#include <immintrin.h>

__attribute__((target("avx2"))) static void avx2_kernel(int32_t *target, const int32_t *without,
                                                        const int32_t *with, int32_t value, size_t length) {
    const __m256i values = _mm256_set1_epi32(value);
    size_t index = 0;
    for (; index + 8 <= length; index += 8) {
        __m256i taken = _mm256_add_epi32(_mm256_loadu_si256((const __m256i *)(with + index)), values);
        __m256i left = _mm256_loadu_si256((const __m256i *)(without + index));
        _mm256_storeu_si256((__m256i *)(target + index), _mm256_max_epi32(taken, left));
    }
    portable_kernel(target + index, without + index, with + index, value, length - index);
}

__attribute__((target("avx512f"))) static inline void
avx512_part(int32_t *target, const int32_t *without, const int32_t *with, __m512i values, size_t length) {
    __mmask16 lanes = (__mmask16)((1U << length) - 1);
    __m512i taken = _mm512_add_epi32(_mm512_maskz_loadu_epi32(lanes, with), values);
    _mm512_mask_storeu_epi32(target, lanes, _mm512_max_epi32(taken, _mm512_maskz_loadu_epi32(lanes, without)));
}

__attribute__((target("avx512f"))) static void avx512_kernel(int32_t *target, const int32_t *without,
                                                             const int32_t *with, int32_t value, size_t length) {
    const __m512i values = _mm512_set1_epi32(value);
    /* A short first step lets every later store fill one cache line. */
    size_t index = (16 - (uintptr_t)target / sizeof *target % 16) % 16;
    index = index < length ? index : length;
    avx512_part(target, without, with, values, index);
    for (; index + 16 <= length; index += 16) {
        __m512i taken = _mm512_add_epi32(_mm512_loadu_si512(with + index), values);
        _mm512_store_si512(target + index, _mm512_max_epi32(taken, _mm512_loadu_si512(without + index)));
    }
    avx512_part(target + index, without + index, with + index, values, length - index);
}
#endif

kernel *kernel_of_variant(kernel_variant variant) {
#if defined(__x86_64__)
    if (variant == KERNEL_AVX512 && processor_has(PROCESSOR_AVX512))
        return avx512_kernel;
    if (variant == KERNEL_AVX2 && processor_has(PROCESSOR_AVX2))
        return avx2_kernel;
#endif
    return variant == KERNEL_PORTABLE ? portable_kernel : NULL;
}

kernel *kernel_fastest(void) {
    kernel *fastest = NULL;
    for (int variant = KERNEL_VARIANTS - 1; fastest == NULL; variant--)
        fastest = kernel_of_variant((kernel_variant)variant);
    return fastest;
}
