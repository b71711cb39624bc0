/* The files of a statement, and the rules for their characters (SPEC.md 1.1). */
#ifndef ODECERT_SOURCE_H
#define ODECERT_SOURCE_H

#include "statement/reader.h"

const SourceFile *source_read_main(Reader *reader, const char *path);

/* The file that `include "target"`, at `place` in `includer`, names. */
const SourceFile *source_read_included(Reader *reader, const SourceFile *includer,
                                       const char *target, Place place);

const SourceFile *source_from_expression(Reader *reader, const char *expression);

#endif
