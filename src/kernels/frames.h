/*
 * Passes over a block of numbers, for packing and unpacking. They have 64 bits, or else a length of
 * 1, 2, 4 or 8 bytes. All arithmetic wraps round.
 */
#ifndef EXPARRAY_KERNELS_FRAMES_H
#define EXPARRAY_KERNELS_FRAMES_H

typedef struct NumberSurvey
{
    int64 least;
    int64 greatest;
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

/* Number i is base + step * steps[i], or with is_centred base + step * UNZIGZAG(steps[i]). */
typedef struct Scale
{
    uint64 base;
    uint64 step;
    bool is_centred;
} Scale;

/* A pass that runs over may overwrite what follows its numbers, up to a multiple of this many. */
#define FRAME_OVERRUN 32

typedef struct FrameLoops
{
    NumberSurvey (*survey)(const uint64 *numbers, int32 count); /* count > 0 */
    void (*subtract)(const uint64 *numbers, int32 count, int32 lag, uint64 *deltas);
    void (*to_steps)(const uint64 *numbers, int32 count, Steps frame, uint64 *steps);

    /* In place. It runs over. */
    void (*from_steps)(void *numbers, int32 count, int length, const Scale *scale);

    /* The same, but each becomes the sum of first and of all the numbers before it. */
    void (*sum_steps)(void *numbers, int32 count, int length, const Scale *scale, uint64 first);

    /*
     * Replaces signed digits by the bits of their quotient with a power of ten up to 10^18, or a
     * whole number up to 10^9: those of a float8, or in the low half of a float4. The count is a
     * multiple of 4. Returns false, and leaves junk, if any digits are 2^51 or more from zero.
     */
    bool (*divide)(uint64 *numbers, int32 count, double power, bool is_float4);

    /* The same quotients of smaller digits, as float4s or float8s. It runs over. */
    void (*divide_small)(const int32 *digits, int32 count, double power, bool is_float4,
                         void *floats);

    /* From and to signed integers of 1, 2, 4 or 8 bytes. */
    void (*widen)(const void *slots, int length, int32 count, uint64 *numbers);
    void (*narrow)(const uint64 *numbers, int32 count, int length, void *slots);

    /* See bits.h. width is up to widest_for(length). It may read all the available bytes, and runs
     * over. */
    void (*unpack_bits)(const uint8 *bytes, Size available, int width, int32 count, int length,
                        void *numbers);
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
