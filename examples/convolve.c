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

static int64_t *read_vector(size_t length) {
    int64_t *vector = malloc(length * sizeof *vector);
    if (!vector) exit(1);
    for (size_t i = 0; i < length; i++)
        if (scanf("%" SCNd64, &vector[i]) != 1) exit(1);
    return vector;
}

int main(void) {
    size_t n, m;
    if (scanf("%zu %zu", &n, &m) != 2) return 1;
    int64_t *a = read_vector(n);
    int64_t *b = read_vector(m);

    size_t outputs = n + m - 1;
    int64_t *c = malloc(outputs * sizeof *c);
    if (!c) return 1;
    for (size_t k = 0; k < outputs; k++) c[k] = UNSET;
    for (size_t i = 0; i < n; i++) {
        for (size_t j = 0; j < m; j++) {
            int64_t sum = a[i] + b[j];
            if (sum < c[i + j]) c[i + j] = sum;
        }
    }

    for (size_t k = 0; k < outputs; k++) printf("%" PRId64 " ", c[k]);
    printf("\n");
    free(a);
    free(b);
    free(c);
    return 0;
}
