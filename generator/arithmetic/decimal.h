/* Numbers as text, for messages. The caller frees it. */
#ifndef ODECERT_DECIMAL_H
#define ODECERT_DECIMAL_H

#include "support/arb.h"

/* Like printf's %g. */
char *decimal_of(const arf_t x, int digits, mpfr_rnd_t direction);

/* "[LOW, HIGH]", rounded outward, with the digits that tell its ends apart, up to `most`. */
char *decimal_interval(const arf_t low, const arf_t high, int least, int most);

#endif
