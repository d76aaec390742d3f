/* The short ways to the nearest quotient, beside the long division. */
#include "postgres.h"

#include "harness.h"
#include "kernels/quotient.h"

#define MOST_TRIES 64

/* The dividends make quotients that are halfway between two floats, or as near to that as can be.
 */
bool
check_quotient(const Input *input)
{
    bool ok = true;

    for (int32 i = 0; i < Min(input->count, MOST_TRIES); i++)
    {
        int64 below = (int64)(random_bits() >> (4 + random_bits() % 60)) + 1;
        int128 halfway =
            (int64)((random_bits() ^ bits_at(input, i)) >> 10 | UINT64CONST(1) << 53 | 1);
        int shift = (int)(random_bits() % 64) - 52;
        int128 above = shift < 0 ? halfway * below >> -shift : halfway * below << shift;

        for (int128 near = above - 1; near <= above + 1; near++)
            ok &= nearest_quotient(near, below) == nearest_long_quotient(near, below) &&
                  nearest_quotient(-near, below) == nearest_long_quotient(-near, below);
    }
    return ok;
}
