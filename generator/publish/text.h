/* Users' text, made safe for each place where it is shown. A file name may be any bytes. */
#ifndef ODECERT_TEXT_H
#define ODECERT_TEXT_H

#include <stdbool.h>
#include <stddef.h>
#include <stdio.h>

enum { REPLACEMENT_CHARACTER = 0xFFFD };

/* The next character, or U+FFFD for a byte that is not UTF-8. Moves the cursor past it. */
unsigned text_next(const char **cursor);

/* Control characters and those that reorder a line, as in SPEC.md 1.1, and the tab. */
bool character_is_hidden(unsigned character);
/* Valid UTF-8 with no hidden character. */
bool text_is_plain(const char *text);

bool text_ends_with(const char *text, const char *suffix);
const char *path_last_part(const char *path);
/* Without empty and "." parts. The caller frees it, like each text below. */
char *path_normalized(const char *path);

/* On one line, with \xNN for each byte of a hidden or invalid character. */
char *text_visible(const char *text);
/* A file name as one word of a shell command, and not an option. */
char *text_shell_word(const char *name);

/* For an element's content or a quoted attribute. */
void html_write(FILE *out, const char *text);
void html_write_part(FILE *out, const char *text, size_t length);

#endif
