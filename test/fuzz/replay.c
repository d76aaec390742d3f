/* Prints the verdict on each line of hexadecimal digits. */
#include "postgres.h"

#include "flat_target.h"

int
main(void)
{
    static const char *const names[] = {
        [BAD_HEADER] = "bad_header", [BAD_ELEMENTS] = "bad_elements", [VALID] = "valid"};
    static char line[16384];
    static uint8 input[sizeof(line) / 2];

    while (fgets(line, sizeof(line), stdin) != NULL)
    {
        size_t size = strcspn(line, "\n") / 2;

        for (size_t i = 0; i < size; i++)
            input[i] = (uint8)strtoul((char[]){line[2 * i], line[2 * i + 1], '\0'}, NULL, 16);
        puts(names[check_input(input, size)]);
    }
    return 0;
}
