#include "publish/text.h"

#include <string.h>

#include "publish/bytes.h"
#include "statement/unicode.h"
#include "support/memory.h"

unsigned text_next(const char **cursor) {
    long character = unicode_next(cursor);
    return character == INVALID_CHARACTER ? REPLACEMENT_CHARACTER : (unsigned)character;
}

bool character_is_hidden(unsigned character) {
    return unicode_is_control(character) || unicode_reorders(character);
}

static bool next_is_plain(const char **cursor) {
    unsigned character = text_next(cursor);
    return character != REPLACEMENT_CHARACTER && !character_is_hidden(character);
}

bool text_is_plain(const char *text) {
    while (*text != '\0') {
        if (!next_is_plain(&text))
            return false;
    }
    return true;
}

bool text_ends_with(const char *text, const char *suffix) {
    size_t length = strlen(text);
    return length >= strlen(suffix) && strcmp(text + length - strlen(suffix), suffix) == 0;
}

const char *path_last_part(const char *path) {
    const char *slash = strrchr(path, '/');
    return slash == NULL ? path : slash + 1;
}

char *path_normalized(const char *path) {
    char *result = allocate(strlen(path) + 1, 1);
    char *end = result;
    while (*path != '\0') {
        size_t length = strcspn(path, "/");
        if (length > 1 || (length == 1 && *path != '.')) {
            if (end != result)
                *end++ = '/';
            memcpy(end, path, length);
            end += length;
        }
        path += length + (path[length] == '/');
    }
    return result;
}

char *text_visible(const char *text) {
    Bytes result;
    FILE *out = bytes_open(&result);
    for (const char *next = text; *text != '\0';) {
        for (bool plain = next_is_plain(&next); text < next; text++) {
            if (plain)
                fputc(*text, out);
            else
                fprintf(out, "\\x%02x", (unsigned char)*text);
        }
    }
    bytes_close(out);
    return result.data;
}

char *text_shell_word(const char *name) {
    static const char harmless[] =
        "abcdefghijklmnopqrstuvwxyzABCDEFGHIJKLMNOPQRSTUVWXYZ0123456789_-+./";
    const char *quote = name[strspn(name, harmless)] == '\0' ? "" : "'";
    Bytes result;
    FILE *out = bytes_open(&result);
    fprintf(out, "%s%s", quote, *name == '-' ? "./" : "");
    for (; *name != '\0'; name++) {
        if (*name == '\'')
            fputs("'\\''", out);
        else
            fputc(*name, out);
    }
    fputs(quote, out);
    bytes_close(out);
    return result.data;
}

void html_write_part(FILE *out, const char *text, size_t length) {
    for (const char *end = text + length; text < end;) {
        const char *first = text;
        unsigned character = text_next(&text);
        if (character == '\r' && *text == '\n')
            continue;
        if (character_is_hidden(character) && character != '\n' && character != '\t')
            character = REPLACEMENT_CHARACTER;
        if (character == REPLACEMENT_CHARACTER || (character < 0x80 && strchr("<>&\"'", *first)))
            fprintf(out, "&#%u;", character);
        else
            fwrite(first, 1, (size_t)(text - first), out);
    }
}

void html_write(FILE *out, const char *text) {
    html_write_part(out, text, strlen(text));
}
