/* Advice on the usual slips of those who know other languages, or paste from a paper. */
#ifndef ODECERT_SLIPS_H
#define ODECERT_SLIPS_H

#include "statement/lexer.h"

/* What to do about a number that runs into `rest`. */
const char *slip_after_number(const char *rest);

/* The others return "" or text that begins with "; ", to end a message. */
const char *slip_character(long character);
const char *slip_unknown_name(const char *name);

/* For a token that the grammar does not allow; `first` is the first one of its file. */
const char *slip_token(const Token *first, const Token *token, bool after_formula);

/* For a call with too many arguments. */
const char *slip_arguments(const Formula *call);

#endif
