/* The speed of each pricing kernel, beside the portable one as the compiler builds it. */
#include <stdio.h>
#include <stdlib.h>

#include "base/random.h"
#include "exact/pricing/kernel.h"
#include "search/search.h"

#define CELLS_PER_TRIAL 200000000
#define TRIALS 5

/* Two rows take turns as source and target, with the shifts that items of many sizes would give. */
static double cells_per_second(kernel *kernel, int32_t *lp_rows, size_t width) {
    double best = 0;
    for (int trial = 0; trial < TRIALS; trial++) {
        uint64_t random = 1;
        size_t cells = 0;
        double start = clock_seconds();
        for (size_t step = 0; cells < CELLS_PER_TRIAL; step++) {
            const int32_t *source = lp_rows + step % 2 * width;
            size_t size = 1 + random_next(&random) % (width / 4);
            kernel(lp_rows + (1 - step % 2) * width + size, source + size, source, (int32_t)(step % 3) - 1,
                   width - size);
            cells += width - size;
        }
        double speed = (double)cells / (clock_seconds() - start);
        best = speed > best ? speed : best;
    }
    return best;
}

int main(void) {
    static const size_t widths[] = {1000, 4000, 100000};
    puts("| Row width | Portable, cells/ns | AVX2 | AVX-512 |\n|---|---|---|---|");
    for (size_t index = 0; index < sizeof widths / sizeof *widths; index++) {
        int32_t *lp_rows = calloc(2 * widths[index], sizeof *lp_rows);
        if (lp_rows == NULL)
            return 1;
        double portable = cells_per_second(kernel_of_variant(KERNEL_PORTABLE), lp_rows, widths[index]);
        printf("| %zu | %.1f |", widths[index], portable * 1e-9);
        for (int variant = KERNEL_AVX2; variant < KERNEL_VARIANTS; variant++) {
            kernel *kernel = kernel_of_variant((kernel_variant)variant);
            if (kernel == NULL)
                printf(" not on this processor |");
            else
                printf(" %.1f× |", cells_per_second(kernel, lp_rows, widths[index]) / portable);
        }
        puts("");
        free(lp_rows);
    }
    return 0;
}
