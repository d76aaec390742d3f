/* Passes over a block of 64-bit numbers, for packing and unpacking. All arithmetic wraps round. */
#ifndef EXPARRAY_KERNELS_FRAMES_H
#define EXPARRAY_KERNELS_FRAMES_H

typedef struct NumberSurvey
{
    int64 least;
    uint64 differing; /* the bits that are not the same in all */
    int32 runs;
} NumberSurvey;

/* A number is least + steps * step, where step is 2^shift times an odd number with this inverse. */
typedef struct Steps
{
    uint64 least;
    int shift;
    uint64 inverse;
    bool is_centred; /* steps are counted from centre, and zigzagged */
    uint64 centre;
} Steps;

typedef struct FrameLoops
{
    NumberSurvey (*survey)(const uint64 *numbers, int32 count); /* count > 0 */
    void (*subtract)(const uint64 *numbers, int32 count, int32 lag, uint64 *deltas);
    void (*to_steps)(const uint64 *numbers, int32 count, Steps frame, uint64 *steps);
    void (*from_steps)(uint64 *numbers, int32 count, uint64 base, uint64 step, bool is_centred);

    /* The same, but each becomes the sum of itself, all those before it, and first. */
    void (*sum_steps)(uint64 *numbers, int32 count, uint64 base, uint64 step, bool is_centred,
                      uint64 first);

    /*
     * Replaces signed digits by the bits of their quotient with a power of ten, up to 10^18: those
     * of a float8, or in the low half of a float4. The count is a multiple of 4. Returns false, and
     * leaves junk, if any digits are 2^51 or more from zero.
     */
    bool (*divide)(uint64 *numbers, int32 count, double power, bool is_float4);

    /* Sets bit i % 64 of word i / 64 to flag i. Returns false if any flag is over 1. */
    bool (*to_bitmap)(const uint64 *flags, int32 count, uint64 *words);

    /* From and to signed integers of 1, 2, 4 or 8 bytes. */
    void (*widen)(const void *slots, int length, int32 count, uint64 *numbers);
    void (*narrow)(const uint64 *numbers, int32 count, int length, void *slots);

    /* See bits.h. width is from 0 to 64. It may read all the available bytes. */
    void (*unpack_bits)(const uint8 *bytes, Size available, int width, int32 count,
                        uint64 *numbers);
} FrameLoops;

/* Those of the variant in use. */
extern const FrameLoops *kernel_frame_loops;

extern const FrameLoops kernel_frame_loops_portable;
extern const FrameLoops kernel_frame_loops_avx2;

/* 0, -1, 1, -2 and so on become 0, 1, 2, 3. These serve vectors too. */
#define ZIGZAG(number) ((number) << 1 ^ (0 - ((number) >> 63)))
#define UNZIGZAG(number) ((number) >> 1 ^ (0 - ((number)&1)))

static inline uint64
steps_to(const Steps *frame, uint64 number)
{
    uint64 steps = ((number - frame->least) >> frame->shift) * frame->inverse - frame->centre;

    return frame->is_centred ? ZIGZAG(steps) : steps;
}

#endif
