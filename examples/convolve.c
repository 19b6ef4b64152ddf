/* A min-plus convolution in Library Checker's format, with a common fault for `maxcon audit` to find.
 *
 *     cc -O2 -o convolve examples/convolve.c             # 0x3f3f3f3f stands in for infinity
 *     cc -O2 -o convolve -DRIGHT examples/convolve.c     # the fault repaired
 */
#include <inttypes.h>
#include <stdio.h>
#include <stdlib.h>

#ifdef RIGHT
#define UNSET INT64_MAX
#else
#define UNSET 0x3f3f3f3f
#endif

int main(void) {
    size_t n, m;
    if (scanf("%zu %zu", &n, &m) != 2) return 1;
    int64_t *a = malloc((n + m) * sizeof *a), *c = malloc((n + m - 1) * sizeof *c);
    if (!a || !c) return 1;
    for (size_t i = 0; i < n + m; i++)
        if (scanf("%" SCNd64, &a[i]) != 1) return 1;
    const int64_t *b = a + n;

    for (size_t k = 0; k < n + m - 1; k++) c[k] = UNSET;
    for (size_t i = 0; i < n; i++)
        for (size_t j = 0; j < m; j++)
            c[i + j] = a[i] + b[j] < c[i + j] ? a[i] + b[j] : c[i + j];

    for (size_t k = 0; k < n + m - 1; k++) printf("%" PRId64 "%c", c[k], k + 2 < n + m ? ' ' : '\n');
    free(a);
    free(c);
    return 0;
}
