/*
 * Batcher's odd-even merge sort of 16 inputs, as the pairs to put in order. It sorts its first 4
 * inputs first, and then its first 8, so the smaller networks are prefixes of it.
 */
#ifndef EXPARRAY_KERNELS_NETWORK_H
#define EXPARRAY_KERNELS_NETWORK_H

#include "kernels/values.h"

#define NETWORK_INPUTS_MAX 16

static const uint8 network_pairs[][2] = {
    {0, 1},   {2, 3},   {0, 2},   {1, 3},   {1, 2},   {4, 5},  {6, 7},   {4, 6},   {5, 7},
    {5, 6},   {0, 4},   {2, 6},   {2, 4},   {1, 5},   {3, 7},  {3, 5},   {1, 2},   {3, 4},
    {5, 6},   {8, 9},   {10, 11}, {8, 10},  {9, 11},  {9, 10}, {12, 13}, {14, 15}, {12, 14},
    {13, 15}, {13, 14}, {8, 12},  {10, 14}, {10, 12}, {9, 13}, {11, 15}, {11, 13}, {9, 10},
    {11, 12}, {13, 14}, {0, 8},   {4, 12},  {4, 8},   {2, 10}, {6, 14},  {6, 10},  {2, 4},
    {6, 8},   {10, 12}, {1, 9},   {5, 13},  {5, 9},   {3, 11}, {7, 15},  {7, 11},  {3, 5},
    {7, 9},   {11, 13}, {1, 2},   {3, 4},   {5, 6},   {7, 8},  {9, 10},  {11, 12}, {13, 14},
};

/* The number of pairs that sort 4, 8 or 16 inputs. */
KERNEL_INLINE int
network_length(int inputs)
{
    if (inputs == 4)
        return 5;
    return inputs == 8 ? 19 : (int)lengthof(network_pairs);
}

#endif
