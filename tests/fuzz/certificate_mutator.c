/* Nearly all changes of single bytes end in the JSON reader. These keep the certificate well
 * formed, so that they reach the checks behind it. */
#include <stdio.h>
#include <stdlib.h>
#include <string.h>

#include "workspace.h"

size_t LLVMFuzzerMutate(uint8_t *data, size_t size, size_t max_size);

typedef struct {
    uint8_t *data;
    size_t size, max_size;
    unsigned seed;
} Input;

static int below(Input *input, int bound) {
    return rand_r(&input->seed) % bound;
}

static bool is_one_of(uint8_t byte, const char *characters) {
    return byte != '\0' && strchr(characters, byte) != NULL;
}

/* The length of the JSON value at `start`, in a certificate without white space. */
static size_t value_length(const Input *input, size_t start) {
    size_t end = start;
    for (int depth = 0; end < input->size && (depth > 0 || !is_one_of(input->data[end], ",]}"));
         end++) {
        depth += (int)is_one_of(input->data[end], "[{") - (int)is_one_of(input->data[end], "]}");
    }
    return end - start;
}

/* Replaces `removed` bytes at `start` by `added` ones, which may be those at `start`. */
static void splice(Input *input, size_t start, size_t removed, const void *text, size_t added) {
    if (input->size - removed + added <= input->max_size) {
        uint8_t *at = input->data + start;
        memmove(at + added, at + removed, input->size - start - removed);
        memmove(at, text, added);
        input->size += added - removed;
    }
}

static void replace_number(Input *input, size_t start, size_t length) {
    static const int scales[] = {3, 12, 70, 20000, 1 << 30};
    int magnitude = below(input, scales[below(input, 5)]);
    char text[64];
    if (input->data[start] == '"') {
        int mantissa = below(input, 1 << below(input, 12));
        const char *sign = below(input, 3) == 0 ? "-" : "";
        (void)snprintf(text, sizeof text, "\"%s0x%xp%+d\"", sign, mantissa,
                       below(input, 4) == 0 ? magnitude : -magnitude);
    } else {
        (void)snprintf(text, sizeof text, "%d", magnitude);
    }
    splice(input, start, length, text, strlen(text));
}

/* Changes a number, or drops or doubles an element of a list. */
static void change_value(Input *input) {
    size_t start = 1 + (size_t)below(input, (int)input->size);
    while (start < input->size && !is_one_of(input->data[start - 1], "[,:")) {
        start++;
    }
    size_t length = value_length(input, start);
    if (length == 0 || start + length == input->size) {
        return;
    }
    const uint8_t *value = input->data + start;
    bool is_number = is_one_of(value[value[0] == '"'], "-0123456789");
    if (is_number && below(input, 8) > 0) {
        replace_number(input, start, length);
    } else if (value[length] != ',') {
        size_t comma = value[-1] == ',';
        splice(input, start - comma, length + comma, "", 0);
    } else if (below(input, 2) == 0) {
        splice(input, start, length + 1, "", 0);
    } else {
        splice(input, start, 0, value, length + 1);
    }
}

size_t LLVMFuzzerCustomMutator(uint8_t *data, size_t size, size_t max_size, unsigned seed) {
    Input input = {data, size, max_size, seed};
    if (size < 2 || below(&input, 4) == 0) {
        return LLVMFuzzerMutate(data, size, max_size);
    }
    change_value(&input);
    if (input.size >= 2 && below(&input, 8) == 0) {
        data[1] = data[1] == '0' ? '1' : '0'; /* the same certificate, for the twin statement */
    }
    return input.size;
}
