/* A strict reader of the certificate, in one pass and without a tree (SPEC 3). */
#ifndef JSON_H
#define JSON_H

#include "model.h"

void json_open(const char *path);
void json_close(void); /* nothing may follow */
bool json_accept(char mark);
void json_expect(char mark);
bool json_null(void); /* passes `null`, if that comes next */

/* A mark, then this key and its colon. */
void json_key(char mark, const char *key);
/* A string, which stays until the next one is read. */
const char *json_string(void);
void json_expect_string(const char *what, const char *text);
int json_int(const char *what, int least, int most);
/* A REAL, which the precision of the result must hold exactly. */
void json_real(mpfr_ptr result);

/* For `for (i = 0; json_next(i); i++)`: has the list an entry i? With json_next_of, it must have
   from `least` to `most` entries. */
bool json_next(int index);
bool json_next_of(int index, const char *what, int least, int most);

mpfr_prec_t json_bits(void);
Basis *json_monomials(Arena *arena);

#endif
