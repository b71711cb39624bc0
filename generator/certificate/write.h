/* Writes a finished proof as a certificate (SPEC.md, section 3), one step or task to a line. */
#ifndef ODECERT_WRITE_H
#define ODECERT_WRITE_H

#include "search/proof.h"

void certificate_write(FILE *stream, const Proof *proof);

#endif
