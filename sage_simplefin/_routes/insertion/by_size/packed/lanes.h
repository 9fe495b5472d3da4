/* The parts of compiled.pyx that Cython cannot say: vector instructions, and growing memory.
 *
 * A plane holds one bit of each of LANES states. The compiler makes a copy of each function for
 * several instruction sets, and the loader picks the best that the running machine has.
 */
#include <stdint.h>
#include <stdlib.h>
#include <string.h>
#include <sys/mman.h>

#define PLANE_WORDS 8
#define LANES (64 * PLANE_WORDS)

typedef uint64_t plane __attribute__((vector_size(8 * PLANE_WORDS), aligned(8), may_alias));

#if defined(__x86_64__) && defined(__GLIBC__) && !defined(__clang__)
#define VECTORISED __attribute__((target_clones("avx512f", "avx2", "default")))
#else
#define VECTORISED
#endif

#define EXCHANGE(a, b, step, mask)                \
    do {                                          \
        plane moved = ((a >> step) ^ b) & (mask); \
        b ^= moved;                               \
        a ^= moved << step;                       \
    } while (0)

/* Three of the six rounds of a transposition, on the eight planes that are `gap` apart. */
#define THREE_ROUNDS(p, gap, wide, middle, narrow)                                              \
    do {                                                                                        \
        plane a = p[0], b = p[gap], c = p[2 * gap], d = p[3 * gap];                             \
        plane e = p[4 * gap], f = p[5 * gap], g = p[6 * gap], h = p[7 * gap];                   \
        EXCHANGE(a, e, 4 * gap, wide);   EXCHANGE(b, f, 4 * gap, wide);                         \
        EXCHANGE(c, g, 4 * gap, wide);   EXCHANGE(d, h, 4 * gap, wide);                         \
        EXCHANGE(a, c, 2 * gap, middle); EXCHANGE(b, d, 2 * gap, middle);                       \
        EXCHANGE(e, g, 2 * gap, middle); EXCHANGE(f, h, 2 * gap, middle);                       \
        EXCHANGE(a, b, gap, narrow);     EXCHANGE(c, d, gap, narrow);                           \
        EXCHANGE(e, f, gap, narrow);     EXCHANGE(g, h, gap, narrow);                           \
        p[0] = a, p[gap] = b, p[2 * gap] = c, p[3 * gap] = d;                                   \
        p[4 * gap] = e, p[5 * gap] = f, p[6 * gap] = g, p[7 * gap] = h;                         \
    } while (0)

/* In each square of 64 planes, and each word of those: exchange bit i of plane j with bit j of
 * plane i. That turns words of states into planes, and back. */
VECTORISED static void transpose(uint64_t *squares, size_t count)
{
    for (plane *square = (plane *)squares; count--; square += 64) {
        for (plane *p = square; p < square + 8; p++)
            THREE_ROUNDS(p, 8, 0x00000000FFFFFFFFull, 0x0000FFFF0000FFFFull, 0x00FF00FF00FF00FFull);
        for (plane *p = square; p < square + 64; p += 8)
            THREE_ROUNDS(p, 1, 0x0F0F0F0F0F0F0F0Full, 0x3333333333333333ull, 0x5555555555555555ull);
    }
}

/* Put the OR of the inputs of each of `count` gates into a plane of `results`. */
VECTORISED static void run_gates(const uint64_t *planes, const int32_t *starts,
                                 const int32_t *inputs, size_t count, uint64_t *results)
{
    for (size_t gate = 0; gate < count; gate++) {
        plane result = {0};
        for (int32_t wire = starts[gate]; wire < starts[gate + 1]; wire++)
            result |= ((const plane *)planes)[inputs[wire]];
        ((plane *)results)[gate] = result;
    }
}

/* Memory comes straight from the system, zeroed. malloc would keep what a layer gives back. */
static void release(void *memory, size_t size)
{
    if (memory)
        munmap(memory, size);
}

/* A table is read at random, so large pages spare many misses. In a smaller block than this, the
 * last of them would waste too much. */
#define WORTH_LARGE_PAGES (12 << 20)

static void *checked(void *block, size_t size)
{
    if (block == MAP_FAILED)
        return NULL;
#ifdef MADV_HUGEPAGE
    if (size >= WORTH_LARGE_PAGES)
        madvise(block, size, MADV_HUGEPAGE);
#endif
    return block;
}

/* Return a larger block with the same contents, or NULL and leave the old one. */
static void *enlarge(void *memory, size_t size, size_t larger)
{
#ifdef MREMAP_MAYMOVE
    if (memory)
        return checked(mremap(memory, size, larger, MREMAP_MAYMOVE), larger);
#endif
    void *block = mmap(NULL, larger, PROT_READ | PROT_WRITE, MAP_PRIVATE | MAP_ANON, -1, 0);
    if (checked(block, larger) && memory) {
        memcpy(block, memory, size);
        release(memory, size);
    }
    return block == MAP_FAILED ? NULL : block;
}
